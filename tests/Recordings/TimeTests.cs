using NanoFilter.Formats.Recordings;
using static System.FormattableString;

namespace NanoFilter.Tests.Recordings;

public sealed class TimeTests
{
    [Theory]
    [InlineData("Time [s]", 0.1)]
    [InlineData("t (ms)", 100)]
    [InlineData("time_ms", 100)]
    [InlineData("timeMs", 100)]
    [InlineData("Time/µs", 1e5)]
    [InlineData("micros", 1e5)]
    [InlineData("timestamp_ns", 1e8)]
    [InlineData("Elapsed (min)", 1 / 600.0)]
    [InlineData("Time unit: ms\ntime", 100)]
    [InlineData("Laufzeit [ms]", 100)]
    [InlineData("時間 (ms)", 100)]
    public void TheUnit_ComesFromTheHeading(string heading, double rateHz)
    {
        Reading reading = Reading.Of($"{heading},v\n0,5\n10,3\n20,4\n");
        Assert.Equal(1, reading.RateHz!.Value / rateHz, 9);
        Assert.Equal(("v", ""), (reading.Names, reading.Warnings));
    }

    [Theory]
    [InlineData("time,v\n")]
    [InlineData("t,v\n")]
    [InlineData("")]
    public void NoUnit_IsThatOfTheFilterOrTheHeader_OrSecondsForSmallSteps_OrUnknown(string header)
    {
        string text = $"{header}0,5.5\n10,3.5\n20,4.5\n";
        Assert.Null(Reading.Of(text).RateHz);
        Assert.Contains("--time-unit", Reading.Of(text).RateError);
        Assert.Contains("--time-unit", Reading.Of(text, filterHz: 360).RateError);
        Assert.All([0.1, 100, 1e5], hertz => Assert.Equal(hertz, Reading.Of(text, filterHz: hertz).RateHz));
        Assert.Equal(100, Reading.Of($"# Sample rate: 100 Hz\n{text}").RateHz);
        Assert.Equal(4, Reading.Of($"{header}0,5.5\n0.25,3.5\n0.5,4.5\n").RateHz);
        Reading given = Reading.Of(text, new ReadSettings { TicksPerSecond = 1000 });
        Assert.Equal((100.0, ""), (given.RateHz, given.Warnings));
        Assert.Equal([0, 0.01, 0.02], given.TimesS);
    }

    [Theory]
    [InlineData("v\n1\n2\n3\n4\n", 1)]
    [InlineData("ramp,v\n1,5\n2,3\n3,4\n4,1\n", 2)]
    [InlineData("x,y\n1,5\n-2,3\n3,4\n0,1\n", 2)]
    [InlineData("v,loop time (ms)\n1,5\n-2,3\n3,4\n0,1\n", 2)]
    [InlineData("T (°C),RH\n21.1,5\n21.2,3\n21.3,4\n21.4,1\n", 2)]
    public void ASignal_IsNotTakenForTheTime(string text, int channelCount) =>
        Assert.Equal((null, channelCount), (Reading.Of(text).RateHz, Reading.Of(text).Channels.Length));

    [Theory]
    [InlineData("time,v", 1_700_000_000_123_456_789, 100)]
    [InlineData("#timestamp [ns],v", 1_700_000_000_123_456_789, 20_833)]
    [InlineData("timestamp_ns,v", 81_234_567_890_123, 10_472_000)]
    public void Nanoseconds_KeepEveryDigit(string header, long first, int step)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 20).Select(n => $"{first + (long)n * step},{n * 7 % 5}");
        Reading reading = Reading.Of(string.Join('\n', rows.Prepend(header)));
        Assert.Equal(1, reading.RateHz!.Value * step / 1e9, 1e-9);
        Assert.Equal(1, (reading.TimesS[1] - reading.TimesS[0]) * 1e9 / step, 1e-8);
    }

    [Theory]
    [InlineData(1_700_000_000, 60, 1 / 60.0)]
    [InlineData(1_700_000_000_000, 20, 50.0)]
    [InlineData(1_700_000_000, 1000, null)]
    [InlineData(200_000_000_000, 100_000, null)]
    public void TimesSince1970_TellTheirUnit_UnlessACounterCouldGiveThem(long first, int step, double? rateHz) =>
        Assert.Equal(rateHz, Reading.Of($"time,v\n{first},5\n{first + step},3\n{first + 2 * step},4\n").RateHz);

    [Fact]
    public void AClockOfTwoParts_NeedsAWordOrARate()
    {
        const string Rows = "12:34,5\n12:35,3\n12:36,4\n";
        Assert.Contains("--time-unit", Reading.Of($"time,v\n{Rows}").RateError);
        Assert.Equal(1, Reading.Of($"time (mm:ss),v\n{Rows}").RateHz);
        Assert.Equal(1, Reading.Of($"time,v\n{Rows}", filterHz: 1).RateHz);
        Assert.Equal(1 / 60.0, Reading.Of(Rows, new ReadSettings { TicksPerSecond = 1 / 60.0 }).RateHz!.Value, 12);
    }

    [Fact]
    public void TheTimeColumn_CanBeNamedOrDenied()
    {
        const string Text = "0.5,10.5,7\n1.0,10.75,3\n1.5,11.0,5\n";
        Assert.Equal(4, Reading.Of(Text, new ReadSettings { TimeColumn = "2" }).RateHz);
        Assert.Equal(3, Reading.Of(Text, new ReadSettings { TimeColumn = "none" }).Channels.Length);
        Assert.Throws<InputException>(() => Reading.Of(Text, new ReadSettings { TimeColumn = "tick" }));
    }

    [Theory]
    [InlineData("2024-03-31T01:59:59+01:00", "2024-03-31T03:00:00+02:00", 1)]
    [InlineData("2023-12-31T23:59:59.5Z", "2024-01-01T00:00:00Z", 2)]
    [InlineData("01/02/2024 23:59:59", "02/02/2024 00:00:00", 1)]
    [InlineData("01/02/2024 23:59:59", "01/03/2024 00:00:00", 1)]
    [InlineData("24-02-29 23:59:59", "24-03-01 00:00:00", 1)]
    [InlineData("1/2/2024 11:59:59 AM", "1/2/2024 12:00:00 PM", 1)]
    [InlineData("12:00:00:250", "12:00:00:500", 4)]
    [InlineData("0 days 00:00:00.010000", "0 days 00:00:00.020000", 100)]
    [InlineData("20240201T235959", "20240202T000000", 1)]
    [InlineData("Thu Feb  1 10:00:00 2024", "Thu Feb  1 10:00:02 2024", 0.5)]
    [InlineData("Feb 1 2024 10:00:00", "Feb 1 2024 10:00:02", 0.5)]
    public void Stamps_GiveTheRate(string first, string second, double rateHz)
    {
        Reading reading = Reading.Of($"when,v\n{first},1\n{second},2\n");
        Assert.Equal((rateHz, ""), (reading.RateHz, reading.Warnings));
    }

    [Fact]
    public void DatesThatFitTwoOrders_LeaveTheRateUnknown() =>
        Assert.Contains("month first", Reading.Of("d,v\n01/01/2024,1\n01/02/2024,5\n01/03/2024,2\n").RateError);

    [Fact]
    public void AnImpossibleDate_IsAGarbledRow() =>
        Reading.Refuse("d,v\n2024-02-28,1\n2024-02-29,5\n2024-02-30,2\n", ":4: ", "2024-02-30");

    [Fact]
    public void AMicrosecondCounter_MayWrap() =>
        Assert.Equal(1000, Reading.Of("micros,v\n4294966000,1\n4294967000,5\n704,2\n1704,3\n").RateHz!.Value, 6);

    [Fact]
    public void JitterAndRepeats_AreWarnings_AndTheRateIsTheMean()
    {
        var random = new Random(1);
        Check(n => n / 100.0 + 0.004 * random.NextDouble() * (n % 499 == 0 ? 0 : 1), 100, "jitter");
        Check(n => n / 4 * 0.04, 100, ":3: The time stamp repeats");
        Check(n => n / 50 * 0.5 + n % 50 * 1e-5, 100, "jitter");
        Check(n => n is > 100 and < 200 ? 2 + (n - 200) * 1e-5 : n / 100.0, 100, "jitter");
        Check(n => n / 4 * 0.04 + n % 4 * 1e-5, 100, "jitter");

        static void Check(Func<int, double> timeS, double rateHz, string mention)
        {
            Reading reading = Reading.Of(Timed(timeS));
            Assert.Equal(rateHz, reading.RateHz!.Value, 6);
            Assert.Contains(mention, reading.Warnings);
            Assert.Empty(reading.Recording.Gaps);
        }
    }

    [Theory]
    [InlineData(950)]
    [InlineData(360)]
    public void TimesThatAreOnlyRounded_HaveNoJitter(double rateHz)
    {
        Reading reading = Reading.Of(Timed(n => Math.Floor(1000 * n / rateHz) / 1000));
        Assert.Equal(rateHz, reading.RateHz!.Value, 0.002 * rateHz);
        Assert.Equal("", reading.Warnings);
    }

    [Fact]
    public void StampsInWholeSeconds_GiveTheTrueRate_WhereverTheLogStartsAndPauses() =>
        Assert.Equal(25, Reading.Of(Timed(n => (n + 7) / 25 + (n < 260 ? 0 : 3600))).RateHz!.Value, 9);

    [Theory]
    [InlineData(0.0, 3600, 1e-9)]
    [InlineData(0.0, 0.2, 1e-9)]
    [InlineData(0.004, 30, 0.2)]
    public void Pauses_DoNotCountTowardTheRate(double jitterS, double pauseS, double withinHz)
    {
        var random = new Random(1);
        Reading reading = Reading.Of(Timed(n => n / 100.0 + n / 130 * pauseS + jitterS * random.NextDouble()));
        Assert.Equal(100, reading.RateHz!.Value, withinHz);
        Assert.Equal([130, 260, 390], reading.Recording.Gaps.Where(gap => gap.IsPause).Select(gap => gap.Row));
        Assert.Contains(":132: The recording has 3 pauses", reading.Warnings);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.25)]
    public void LostRows_DoNotCountTowardTheRate(double share)
    {
        var random = new Random(1);
        int lost = 0;
        Reading reading = Reading.Of(Timed(n => (n + (lost += n > 0 && random.NextDouble() < share ? 1 : 0)) / 100.0));
        Assert.Equal(100, reading.RateHz!.Value, 6);
        Assert.Contains($"lacks {lost} samples", reading.Warnings);
    }

    [Theory]
    [InlineData(0.015)]
    [InlineData(0.0115)]
    public void ARateThatChanges_IsRefused(double laterStepS) =>
        Reading.Refuse(Timed(n => n < 250 ? n * 0.01 : 2.5 + (n - 250) * laterStepS), "uneven", "--resample");

    [Fact]
    public void AHeaderThatDisagrees_LeavesTheRateUnknown_UnlessTheFilterSidesWithTheTimes()
    {
        const string Text =
            "Baud rate,9600\nSample Rate,2 kSa/s\nRecord Length,14000\nSecond,Volt\n0,1\n0.001,5\n0.002,2\n";
        Assert.All(["1000 Hz", "2000 Hz", "--input-rate"], words => Assert.Contains(words, Reading.Of(Text).RateError));
        Reading reading = Reading.Of(Text, filterHz: 1000);
        Assert.Equal(1000, reading.Recording.KnownRateHz());
        Assert.All(["2000 Hz", "14000 rows"], words => Assert.Contains(words, reading.Warnings));
    }

    [Fact]
    public void AnIndex_GivesTimesFromTheStart_AndItsJumpsAreAWarning()
    {
        Reading reading = Reading.Of("X,CH1,Start,Increment\nSequence,Volt,-1,0.5\n0,1\n1,5\n2,2\n3,2\n5,3\n");
        Assert.Equal([-1, -0.5, 0, 0.5, 1.5], reading.TimesS);
        Assert.Contains(":7: The recording lacks 1 sample", reading.Warnings);
        Assert.Empty(Counted(n => n % 256).Gaps);
        Assert.True(Counted(n => n % 300).Gaps is [{ Row: 300, IsPause: true }]);

        static Recording Counted(Func<int, int> index) =>
            Reading.Of($"n,v\n{string.Concat(Enumerable.Range(0, 500).Select(n => $"{index(n)},{n % 7}\n"))}")
                .Recording;
    }

    [Fact]
    public void TimeThatRunsBack_IsRefused_UnlessTheRateIsGiven()
    {
        string restarted = Timed(n => n % 300 / 100.0);
        Reading.Refuse(restarted, ":302: ", "goes back", "--input-rate");
        Reading.Refuse(Timed(n => -n), "oldest row first");
        Assert.Equal(0.25, Reading.Of(restarted, new ReadSettings { RateHz = 4 }).TimesS[1]);
    }

    [Fact]
    public void ASimulatorsSteps_AreRefused_OrInterpolated()
    {
        string text = Timed(n => n < 250 ? n * 1e-4 : 0.025 + (n - 250) * 1e-2, timeS => 3 * timeS + 1);
        Reading.Refuse(text, "uneven", "--resample");
        Reading even = Reading.Of(text, new ReadSettings { ResampleHz = 1000 });
        Assert.Equal((1000.0, 2516), (even.RateHz, even.Channels[0].Length));
        Assert.All(even.Channels[0].Index().Skip(30).SkipLast(30), sample =>
            Assert.Equal(3e-3 * sample.Index + 1, sample.Item, 1e-9)
        );
    }

    [Theory]
    [InlineData(1000, 237, 90, 130)]
    [InlineData(1000, 500, 200, 260)]
    [InlineData(360, 1000, 120, 0)]
    public void Resampling_KeepsTheBand_AndAddsNoAliasOrImage(double fromHz, double toHz, double inHz, double outHz)
    {
        string text = Timed(n => n / fromHz, timeS => double.SinPi(2 * inHz * timeS) + double.SinPi(2 * outHz * timeS));
        Reading reading = Reading.Of(text, new ReadSettings { ResampleHz = toHz });
        int ends = (int)(27 * toHz / Math.Min(fromHz, toHz));
        Assert.All(reading.TimesS.Zip(reading.Channels[0]).ToArray()[ends..^ends], sample =>
            Assert.Equal(double.SinPi(2 * inHz * sample.First), sample.Second, 1e-3)
        );
    }

    [Fact]
    public void Resampling_DrawsNothingAcrossAPause()
    {
        string text = Timed(n => n / 1000.0 + (n < 250 ? 0 : 3600), timeS => timeS < 1 ? 50 : 7);
        Reading reading = Reading.Of(text, new ReadSettings { ResampleHz = 100 });
        Assert.Equal((25, 3600.25), (reading.Recording.Gaps.Single().Row, reading.TimesS[25]));
        Assert.All(reading.Channels[0].Index(), sample => Assert.Equal(sample.Index < 25 ? 50 : 7, sample.Item, 1e-9));
    }

    [Fact]
    public void ALogicAnalysersTransitions_AreRefused_OrHeld()
    {
        const string Text = "Time [s],D0\n0,0\n0.25,1\n0.35,0\n0.75,1\n0.9,1\n";
        Reading.Refuse(Text, "transition", "--resample");
        Assert.Equal(
            [0, 0, 0, 1, 0, 0, 0, 0, 1, 1],
            Reading.Of(Text, new ReadSettings { ResampleHz = 10 }).Channels[0]
        );
    }

    private static string Timed(Func<int, double> timeS, Func<double, double>? value = null) =>
        "t (s),v\n"
        + string.Concat(
            Enumerable.Range(0, 500).Select(timeS).Select(t => Invariant($"{t},{(value ?? Math.Sin)(t)}\n"))
        );
}
