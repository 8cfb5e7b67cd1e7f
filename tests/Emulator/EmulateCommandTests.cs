using System.Globalization;
using System.Runtime.InteropServices;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Emulator;

public sealed class EmulateCommandTests : IDisposable
{
    private readonly Workspace _workspace = new();

    private string Output => _workspace.PathOf("out.csv");

    [Theory]
    [InlineData("ecg_mitbih208_360sps.txt", 360, 108_000)]
    [InlineData("ecg_50hz_hum_1000sps.dat", 1000, 10_001)]
    public void ARealEcg_GivesTheModelsDacCodes(string name, double rateHz, int samples)
    {
        Filter filter = Boards.Lowpass with
        {
            RateHz = rateHz,
            Stages = [.. Boards.Lowpass.Stages, .. Boards.Average(8).Stages],
        };
        Emulate(filter, Repository.Recording(name)).Expect(0);

        Assert.Equal(samples, Column(1).Length);
        Assert.Equal(Boards.ExpectedDac(filter, Codes(1)), Codes(2));
    }

    [Fact]
    public void ARecording_ReachesTheAdcUnscaled_AroundTheConfiguredZero()
    {
        _workspace.Write("nf.config", "adc_zero = 1371");
        short[] input = [0, 16, -16, 8000, -21_000, 32_752];
        Emulate(Boards.Lowpass, _workspace.Write("in.s16", MemoryMarshal.AsBytes(input.AsSpan()).ToArray())).Expect(0);

        Assert.StartsWith("time_s,adc,dac\n0.000000,1371,128\n0.002778,1372,", File.ReadAllText(Output));
        Assert.Equal([1371, 1372, 1370, 1871, 58, 3418], Codes(1));
        Assert.Equal(Boards.ExpectedDac(Boards.Lowpass, Codes(1), 1371), Codes(2));
    }

    [Fact]
    public void AFilterTooLargeForABoard_IsEmulatedWithAWarning()
    {
        Filter filter = Boards.Average(8191) with { Name = new string('é', 64) };
        Emulate(filter, "step", "--seconds", "1").Expect(0, "KiB");

        Assert.Equal(Boards.ExpectedDac(filter, Codes(1)), Codes(2));
    }

    [Fact]
    public void ARealisticBoard_IsRepeatable_AndRefusesAFilterThatItIsTooSlowFor()
    {
        Filter filter = Boards.Average(64, 800);
        Emulate(filter, "tone:10", "--seconds", "1", "--realistic").Expect(0);
        string first = File.ReadAllText(Output);
        Emulate(filter, "tone:10", "--seconds", "1", "--model", "ADC,noise", "--model", "timing").Expect(0);
        Emulate(Boards.Average(64, 8000), "tone:10", "--realistic").Expect(1, "cannot keep up", "nothing was written");

        Assert.Equal(first, File.ReadAllText(Output));
        Assert.Equal(800, Codes(1).Length);
        Assert.Equal(Boards.ExpectedDac(filter, Codes(1)), Codes(2));
    }

    [Fact]
    public void SamplesMissedAllTheSame_AreExit1_AndTheRestIsKept_BesideAnEarlierFile()
    {
        Outcome Stalled() => Emulate(Boards.Lowpass, "tone:10", "--seconds", "1", "--fault", "overruns");

        Stalled().Expect(1, "missed", "out.csv keeps the rest");
        Assert.InRange(Codes(1).Length, 320, 340);
        string kept = File.ReadAllText(Output);
        _workspace.Write("out.csv", "earlier");
        Stalled().Expect(1, "out.partial.csv keeps the rest");
        Assert.Equal("earlier", File.ReadAllText(Output));
        Assert.Equal(kept, File.ReadAllText(_workspace.PathOf("out.partial.csv")));
    }

    [Fact]
    public void ASlowClock_StretchesTheTime()
    {
        Emulate(Boards.Average(2, 1000), "tone:10", "--seconds", "1", "--clock-ppm", "-50000").Expect(0);

        Assert.Equal(100 / 0.95e3, Column(0)[100], tolerance: 3e-6);
    }

    [Theory]
    [InlineData("--model", "nois", "adc|noise|rc|timing")]
    [InlineData("--fault", "fire", "open-loopback")]
    [InlineData("--clock-ppm", "1,5", "--clock-ppm")]
    [InlineData("--adc-zero", "4096", "4095")]
    [InlineData("--flash-dir", "flash", "not both")]
    [InlineData("--port", "COM99", "writes no file")]
    [InlineData("--firmware", "absent.dll", "no such file")]
    public void BadFlags_LeaveTheOutputAlone(string flag, string value, string mention)
    {
        _workspace.Write("out.csv", "earlier");
        Emulate(Boards.Lowpass, "step", flag, value).Expect(2, mention);

        Assert.Equal("earlier", File.ReadAllText(Output));
    }

    [Fact]
    public void WhatIsNotAFirmware_OrCannotBePaced_IsRefused()
    {
        Emulate(Boards.Lowpass, "step", "--firmware", _workspace.Write("text.dll", "hello"))
            .Expect(2, "not a .NET assembly");
        Emulate(Boards.Lowpass, "step", "--firmware", typeof(Filter).Assembly.Location).Expect(2, "not a firmware");
        Emulate(Boards.Average(2, 2e6), "step").Expect(2, "2000000 Hz", "1 MHz");
        _workspace.Run("emulate", _workspace.Write(Boards.Lowpass), "-o", Output).Expect(2, "--input is missing");
    }

    [Fact]
    public void AUsersFirmware_UsesItsBuiltInKernelForThatFilterAlone_AndHilTestsBoth()
    {
        // The kernel is right for all but the highest input.
        Filter through = Boards.Average(1);
        string hook = $$"""
            namespace NanoFilter.Firmware;
            internal sealed class BuiltInFilter : Kernel
            {
                public static Kernel For(int sum) =>
                    sum == {{BoardImage.KernelChecksum(through)}} ? new BuiltInFilter() : null;
                public static TableStage StateFor(int sum) => null;
                public override void Run(SamplePort port)
                {
                    for (int x = port.First(); x != SamplePort.End; x = port.Next(x == 32767 ? 0 : x)) { }
                }
            }
            """;
        IEnumerable<string> sources = ProjectTemplate
            .Firmware()
            .Where(file =>
                Compiler.FirmwareFolder.IsEmulated(file.Key) && Path.GetFileName(file.Key) != "BuiltInFilter.cs"
            )
            .Select(file => System.Text.Encoding.UTF8.GetString(file.Value));
        string[] own =
        [
            "--firmware",
            NanoCompiler.Compile(
                _workspace.PathOf("NanoFilter.Firmware.dll"),
                [hook, .. sources],
                typeof(Devices.Board).Assembly.Location
            ),
        ];

        Assert.Contains("table-driven kernel", Emulate(Boards.Lowpass, "step", own).Expect(0).Out);
        Assert.Contains("compiled kernel", Emulate(through, "step", own).Expect(0).Out);
        string[] board = ["--port", "emulator", "--flash-dir", _workspace.PathOf("flash"), .. own];
        _workspace.Run(["flash", _workspace.Write(through), .. board]).Expect(0);
        Assert.Contains("\"kernel\": \"compiled\"", _workspace.Run(["status", "--json", .. board]).Out);
        string report = _workspace
            .Run(["hil", _workspace.Write(through), .. board])
            .Expect(1, "rails, compiled kernel")
            .Out;
        Assert.Matches(@"rails, table kernel +\| pass", report);
    }

    public void Dispose() => _workspace.Dispose();

    private Outcome Emulate(Filter filter, string input, params string[] flags) =>
        _workspace.Run(["emulate", _workspace.Write(filter), "--input", input, "-o", Output, .. flags]);

    private double[] Column(int index) =>
        [
            .. File.ReadLines(Output)
                .Skip(1)
                .Select(row => double.Parse(row.Split(',')[index], CultureInfo.InvariantCulture)),
        ];

    private int[] Codes(int index) => [.. Column(index).Select(code => (int)code)];
}
