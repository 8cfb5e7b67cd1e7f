using System.Xml.Linq;
using NanoFilter.Board.Hil;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Link;

public sealed class HilTests
{
    private static readonly BoardOptions Realistic = Boards.Timed(30) with
    {
        Realism = Realism.All,
        Settings = new Settings { AdcZero = ConfigTemplate.CircuitAdcZero },
    };

    [Fact]
    public void ASoundBoard_Passes_AndItsAnalogFiguresAreTheCircuits()
    {
        BoardOptions options = Realistic.Holding(Boards.Lowpass);
        byte[]? before = options.Flash.Read("filter0.bin");
        HilReport report = Run(options, Boards.Lowpass, analog: true);

        Assert.Empty(Failures(report));
        Assert.Equal(360, Figure(report, "rate"), tolerance: 0.5);
        Assert.Equal(10.04 / 16, Figure(report, "gain"), tolerance: 0.01);
        Assert.Equal(1376, Figure(report, "adc_zero"), tolerance: 1);
        Assert.Equal(3, Figure(report, "noise"), tolerance: 0.5);
        Assert.Equal([before, null], new[] { options.Flash.Read("filter0.bin"), options.Flash.Read("filter1.bin") });

        // A Butterworth's gain has a closed form, which the measurement must show through both RC filters.
        ILookup<HilVerdict, ResponsePoint> points = report.Response.ToLookup(point => point.Verdict);
        Assert.True(points[HilVerdict.Passed].Count() >= 10 && points[HilVerdict.NotMeasurable].Any());
        Assert.All(points[HilVerdict.Passed], point =>
            Assert.Equal(
                -10 * Math.Log10(1 + Math.Pow(Math.Tan(Math.PI * point.FrequencyHz / 360) / Math.Tan(Math.PI / 10), 4)),
                point.MeasuredDb,
                tolerance: 0.7
            )
        );
        Assert.All(points[HilVerdict.NotMeasurable], point => Assert.True(point.DesignedDb < point.FloorDb));
    }

    [Theory]
    [InlineData((int)Fault.SlowClock, "rate")]
    [InlineData((int)Fault.Overruns, "rate", "jitter", "overruns")]
    public void ATimingFault_FailsItsChecksAndNoOthers(int fault, params string[] checks) =>
        Assert.Equal(
            checks,
            Failures(Run((Realistic with { Faults = (Fault)fault }).Holding(Boards.Lowpass), Boards.Lowpass))
        );

    [Fact]
    public void AnOpenLoopback_FailsOnlyTheAnalogTest()
    {
        BoardOptions options = (Realistic with { Faults = Fault.OpenLoopback }).Holding(Boards.Lowpass);

        Assert.Equal(["loopback"], Failures(Run(options, Boards.Lowpass, analog: true)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AWrongCoefficient_IsFoundByTheVectors_WhichNameTheFirstMismatch(bool isFir)
    {
        Filter filter = isFir ? Boards.Average(16) : Boards.Lowpass;
        HilReport report = Run((Realistic with { Faults = Fault.Coefficient }).Holding(filter), filter);

        Assert.Contains("stored filter", Failures(report));
        Assert.Contains("noise, table kernel", Failures(report));
        Assert.Contains(
            isFir ? "first at sample 0: input -32768, expected -2048, got -2050" : "first at sample 0: input -32768",
            report.Checks.Single(check => check.Name == "impulse, table kernel").Detail
        );
    }

    [Fact]
    public void TheAnalogSweep_SeesAWrongResponse_AndAWrongDelayAlone()
    {
        Filter delayed = Boards.Lowpass with
        {
            Stages = [.. Boards.Lowpass.Stages, new FirStage { Taps = [0, 2], Shift = 1 }],
        };

        Assert.All(new[] { Boards.Average(4), delayed }, running =>
            Assert.True(
                Run(Realistic.Holding(running), Boards.Lowpass, analog: true)
                    .Response.Count(p => p.Verdict == HilVerdict.Failed) > 5
            )
        );
    }

    [Theory]
    [InlineData(3, (int)HilVerdict.Failed)] // also shows that a gain above 1 does not clip
    [InlineData(-3, (int)HilVerdict.Warning)]
    public void AWrongAdcZero_IsMeasured_AndFailsWhereItReachesTheOutput(short secondTap, int verdict)
    {
        var loud = new Filter("loud", 1000, [new FirStage { Taps = [3, secondTap], Shift = 1 }]);
        BoardOptions options = Realistic with { Settings = new Settings(), KernelMicros = (_, _, _) => 99 };
        HilReport report = Run(options.Holding(loud), loud, analog: true);

        Assert.Empty(Failures(report).Except(["adc_zero"]));
        Assert.Equal(1376, Figure(report, "adc_zero"), tolerance: 4);
        Assert.Equal((HilVerdict)verdict, report.Checks.Single(check => check.Name == "adc_zero").Verdict);
    }

    [Theory]
    [InlineData((int)Fault.None, "skipped", "skipped", "skipped")]
    [InlineData((int)Fault.SlowClock, "FAIL", "skipped", "skipped")]
    [InlineData((int)Fault.Overruns, "FAIL", "FAIL", "FAIL")]
    public void OnAnIdealClock_NoTimingCheckPasses_EvenIfTheHostIsNotToldOfIt(int fault, params string[] verdicts) =>
        Assert.Equal(
            verdicts,
            Run(new BoardOptions { Faults = (Fault)fault }.Holding(Boards.Lowpass), Boards.Lowpass)
                .Checks.Where(check => check.Group == "timing")
                .Select(check => check.VerdictText)
        );

    [Fact]
    public void WhatAVirtualBoardLacks_IsSkippedInEveryFormOfTheResult()
    {
        using var workspace = new Workspace();
        (string junit, string page) = (workspace.PathOf("hil.xml"), workspace.PathOf("hil.html"));
        string[] hil = ["hil", workspace.Write(Boards.Lowpass), "--port", "emulator", "--native", "--seconds", "0.2"];
        const string Skipped = "Skipped: the engine's C, rate, jitter and overruns.";

        string text = workspace.Run([.. hil, "--junit", junit, "--report", page]).Expect(0).Out;
        Assert.Contains(Skipped, text);
        Assert.Matches(@"noise, C# model of the engine +\| pass", text);
        Assert.DoesNotContain("native engine", text);
        Assert.Contains(Skipped, System.Net.WebUtility.HtmlDecode(File.ReadAllText(page)));
        Assert.Equal(4, XDocument.Load(junit).Descendants("skipped").Count());
        Assert.Equal(4, workspace.Run([.. hil, "--json"]).Out.Split("\"result\": \"skipped\"").Length - 1);
        Assert.Contains("Skipped: the engine's C and jitter.", workspace.Run([.. hil, "--realistic"]).Expect(0).Out);
    }

    [Fact]
    public void AWrongCoefficient_ShowsBehindOtherStages_AndIsRefusedWhereThereIsNone()
    {
        using var workspace = new Workspace();
        string[] faulty = ["--port", "emulator", "--fault", "coefficient"];
        Stage[] plain = [new MedianStage(3), new RectifyStage()];
        Outcome Hil(params Stage[] stages) =>
            workspace.Run(["hil", workspace.Write(new Filter("f", 100, [.. stages])), .. faulty]);

        Assert.Matches(@"noise, table kernel +\| FAIL", Hil([.. plain, .. Boards.Average(4).Stages]).Expect(1).Out);
        Hil(plain).Expect(2, "nothing to change");
    }

    [Fact]
    public void WhatCannotBeMeasured_IsSaidToBeSo()
    {
        var sluggish = new Filter(
            "sluggish",
            0.01,
            [new IirStage { Sections = [new Section(1, 0, 0, 14, -16383, 0, 14)] }]
        );
        HilReport report = Run(Realistic.Holding(sluggish), sluggish, analog: true);

        Assert.Empty(Failures(report));
        Assert.Equal(
            ["rate", "jitter", "overruns", "response"],
            report.Checks.Where(c => c.Verdict == HilVerdict.NotMeasurable).Select(c => c.Name)
        );
    }

    [Fact]
    public void ABlankBoard_OrAnotherRate_Fails()
    {
        Assert.Equal(["stored filter"], Failures(Run(Boards.Timed(1), Boards.Lowpass)));
        Assert.Equal(
            ["stored filter", "rate"],
            Failures(Run(Boards.Timed(1).Holding(Boards.Lowpass with { RateHz = 400 }), Boards.Lowpass))
        );
    }

    [Fact]
    public void JUnit_CountsEachVerdict_AndKeepsANameAsText()
    {
        const string Name = "<a>&\"\u0001😀";
        var report = new HilReport(
            Name,
            "COM4",
            [.. Enum.GetValues<HilVerdict>().Select(v => new HilCheck("g", $"{v}", v, Name))],
            []
        );
        XElement root = XDocument.Parse(JUnit.Format(report)).Root!;

        Assert.Equal(
            ["6", "1", "2"],
            new[] { "tests", "failures", "skipped" }.Select(name => root.Attribute(name)!.Value)
        );
        Assert.Equal("<a>&\"\uFFFD😀", root.Descendants("failure").Single().Attribute("message")!.Value);
    }

    private static HilReport Run(BoardOptions options, Filter filter, bool analog = false)
    {
        using BoardClient board = options.Connect();
        return HilRun.Run(board, board.ReadInfo(), filter, new HilPlan(TimeSpan.FromSeconds(2), analog), _ => { });
    }

    private static string[] Failures(HilReport report) =>
        [.. report.Checks.Where(check => check.Verdict == HilVerdict.Failed).Select(check => check.Name)];

    private static double Figure(HilReport report, string name) =>
        report.Checks.Single(check => check.Name == name).Figure!.Value;
}
