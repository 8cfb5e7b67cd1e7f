using System.Numerics;
using NanoFilter.Emulator;
using NanoFilter.Emulator.Analog;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Emulator;

public sealed class VirtualBoardTests
{
    [Theory]
    [InlineData("""new SerialPort("COM1").Open();""", "debugger")]
    [InlineData("""new SerialPort("COM2").Open();""", "no such GPIO")]
    [InlineData("""var port = Open(); port.ReadTimeout = 20; port.Read(new byte[301], 0, 301);""", "timed out")]
    [InlineData("""var port = Open(); WaitUntil(99000); Say(port.BytesToRead);""", "said 256")]
    [InlineData("""Open().Read(new byte[200], 0, 200); Say((int)HighResTimer.GetCurrent() / 1000);""", "said 18")]
    [InlineData("""Dac(0); Dac(0);""", "open already")]
    [InlineData("""Dac(1).WriteValue(256 + 128); Say(Adc(6));""", "said 2048")]
    [InlineData("""Adc(9);""", "no such ADC channel")]
    [InlineData("""File.WriteAllBytes(@"I:\a", new byte[1]); File.Move(@"I:\a", @"I:\settings.bin");""", "exists")]
    [InlineData("""File.Move(@"I:\settings.bin", @"I:\b"); Say(File.ReadAllBytes(@"I:\b").Length);""", "said 52")]
    [InlineData("", "returned from Main")]
    public void TheDeviceApis_HaveTheRealDriversHabits(string body, string outcome)
    {
        using var workspace = new Workspace();
        string source = $$"""
            using System; using System.Device.Adc; using System.Device.Dac; using System.IO; using System.IO.Ports;
            using nanoFramework.Hardware.Esp32;
            namespace NanoFilter.Firmware;
            public static class Program
            {
                public static void Main() { WaitUntil(1000); {{body}} }
                static void WaitUntil(ulong micros) { while (HighResTimer.GetCurrent() < micros) { } }
                static DacChannel Dac(int channel) => DacController.GetDefault().OpenChannel(channel);
                static void Say(int value) => throw new Exception("said " + value.ToString());
                static int Adc(int channel) => new AdcController().OpenChannel(channel).ReadValue();
                static SerialPort Open()
                {
                    Configuration.SetPinFunction(32, DeviceFunction.COM2_TX);
                    Configuration.SetPinFunction(33, DeviceFunction.COM2_RX);
                    var port = new SerialPort("COM2", 115200);
                    port.Open();
                    WaitUntil(1002);
                    return port;
                }
            }
            """;
        string path = NanoCompiler.Compile(
            workspace.PathOf("NanoFilter.Firmware.dll"),
            [source],
            typeof(Devices.Board).Assembly.Location
        );
        using FileStream file = File.OpenRead(path);
        var flash = new VirtualFlash();
        flash.Write("settings.bin", new byte[52]);
        using var board = new PoweredBoard(
            new BoardOptions { Firmware = FirmwareBuild.Load(path, file), Flash = flash }
        );

        Assert.Contains(
            outcome,
            Assert
                .Throws<DeviceException>(() =>
                {
                    board.Wait(TimeSpan.FromMicroseconds(1));
                    board.Write(new byte[300]);
                    board.Wait(TimeSpan.FromSeconds(1));
                })
                .Message
        );
    }

    [Fact]
    public void Boards_InOneProcess_ShareNothing()
    {
        BoardClient[] boards = [.. Enumerable.Range(1, 4).Select(_ => Boards.Timed(1).Connect())];
        Parallel.For(0, boards.Length, i => boards[i].Flash(Boards.Average(i + 1, 100 * (i + 1))));

        Assert.Equal(
            [100, 200, 300, 400],
            boards.Select(board => Math.Round(board.CountersAfter(1).MeasuredRateHz!.Value))
        );
        Array.ForEach(boards, board => board.Dispose());
    }

    [Theory]
    [InlineData(0.1, 0, 0)] // the dead zone
    [InlineData(0.819, 823, 1)]
    [InlineData(1.641, 1814, 2)]
    [InlineData(2.462, 2811, 8)]
    [InlineData(3.2, 4095, 0)]
    public void TheRealisticAdc_ReadsWhatARealOneDid(double volts, int code, int tolerance)
    {
        double straight = 823 + 1206 * (volts - 0.819);
        var options = new BoardOptions { Realism = Realism.Adc, Input = _ => 16 * (straight - 2048) };
        var analog = new AnalogSide(options, new());

        Assert.InRange(analog.ReadAdc(6, 0), code - tolerance, code + tolerance);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(162)]
    [InlineData(500)]
    public void TheRcFilter_HasItsTransferFunction(double hertz)
    {
        var filter = new RcFilter(162, 0.74, 1590, restingVolts: 0);
        double peak = 0;
        for (double seconds = 0; seconds < 0.1; seconds += 1e-5)
        {
            filter.Drive(Math.Sin(Math.Tau * hertz * seconds), seconds);
            peak = seconds > 0.04 ? Math.Max(peak, filter.VoltsAt(seconds)) : 0;
        }

        var s = new Complex(0, hertz / 162);
        Assert.Equal(1 / ((s * s + s / 0.74 + 1) * new Complex(1, hertz / 1590)).Magnitude, peak, tolerance: 1e-3);
    }

    [Fact]
    public void InRealTime_ABusyPcCausesNoOverrun_AndTheClocksAgree()
    {
        var device = new StallingDevice();
        using var board = new PoweredBoard(Boards.Timed(1).Holding(Boards.Lowpass));
        Assert.Throws<DeviceException>(() => RealTimeServer.Serve(board, device));

        int[] counters = Link.Reference.Decode([.. device.Sent])![1..];
        Assert.Equal(0, counters[NanoFilter.Firmware.CountersReply.Overruns]);
        Assert.InRange(counters[NanoFilter.Firmware.CountersReply.ClockMicros], 2_000_000, 2_010_000);
    }

    /// <summary>Its clock jumps by 2 s during the first read, which brings a request for the counters.</summary>
    private sealed class StallingDevice : IWire
    {
        public List<byte> Sent { get; } = [];

        public string Name => "stalling";

        public int Baud { get; set; } = 115_200;

        public TimeSpan Now { get; private set; }

        public void Write(ReadOnlySpan<byte> bytes) => Sent.AddRange(bytes);

        public int Read(byte[] buffer, TimeSpan timeout)
        {
            byte[] request = Now == TimeSpan.Zero ? Link.Reference.Encode([0x0201]) : [];
            request.CopyTo(buffer, 0);
            Wait(request.Length > 0 ? TimeSpan.FromSeconds(2) : timeout);
            return Now.TotalSeconds < 2.1 ? request.Length : throw new DeviceException("Unplugged.", "");
        }

        public void Wait(TimeSpan time) => Now += time;

        public void Dispose() { }
    }
}
