namespace NanoFilter.Tests.Design;

/// <summary>Cancellation and progress. Every checkpoint is made to report, so none of this needs a clock.</summary>
public sealed class SearchTests
{
    private static readonly StageSpec Edges = new(FilterType.Lowpass) { PassHz = [100], StopHz = [150] };
    private static readonly StageSpec Tight = Edges with { RippleDb = 0.5, AttenuationDb = 50 };

    private static readonly Dictionary<string, StageSpec> Specs = new()
    {
        ["equiripple"] = Edges with { Taps = 61, Bits = 8 },
        ["window"] = Tight with { Method = DesignMethod.Window, Window = WindowKind.Hamming },
        ["least-squares"] = Edges with { Method = DesignMethod.LeastSquares, Taps = 61 },
        ["frequency-sampling"] = Edges with { Method = DesignMethod.FrequencySampling, Taps = 61 },
        ["elliptic"] = Tight with { Method = DesignMethod.Elliptic },
        ["butterworth"] = Edges with { Order = 8, Transform = Transform.ImpulseInvariance },
        ["iterative"] = Edges with { Method = DesignMethod.Iterative, Order = 2 },
        ["notch"] = new(FilterType.Notch) { AtHz = 50, WidthHz = 2, Harmonics = 4 },
    };

    public static TheoryData<string> Methods => [.. Specs.Keys];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Design_StopsAtTheCheckpointWhereItIsCancelled(string method)
    {
        FilterSpec spec = Of(Specs[method]);
        List<SearchProgress> reports = [];
        Filter watched = Designer.Design(spec, new DesignOptions { RepeatAfterMs = 0, OnSearch = reports.Add });
        Assert.Equal(Designer.Design(spec), watched);
        Assert.All(reports, report => Assert.Equal(method, report.Method));
        Assert.True(reports.Count > 5 * reports.Distinct().Count(), "Steps have checkpoints inside them.");
        foreach (int last in (int[])[1, reports.Count / 2, reports.Count])
        {
            Assert.Equal(last, ReportsUntilStopped(last, options => Designer.Design(spec, options)));
        }
    }

    [Fact]
    public void LongFilter_IsTheSame_WhenItCouldBeCancelled()
    {
        using var source = new CancellationTokenSource();
        FilterSpec spec = Of(Edges with { Method = DesignMethod.LeastSquares, Taps = 1501 });
        Assert.Equal(Designer.Design(spec), Designer.Design(spec, new DesignOptions { Cancellation = source.Token }));
    }

    [Fact]
    public void Cancellation_IsNotTakenForOneMethodsFailure()
    {
        Assert.Equal(20, ReportsUntilStopped(20, options => Designer.Design(Of(Tight), options)));
        Assert.Equal(20, ReportsUntilStopped(20, options => Comparison.Of(Of(Tight), 0, options)));
    }

    [Fact]
    public void CancelledToken_StopsEvenATrivialDesign_AndNotTheNextOne()
    {
        FilterSpec spec = Of(new StageSpec(FilterType.MovingAverage) { Taps = 2 });
        var token = new CancellationToken(canceled: true);
        OperationCanceledException error = Assert.Throws<OperationCanceledException>(() =>
            Designer.Design(spec, new DesignOptions { Cancellation = token })
        );
        Assert.Equal(token, error.CancellationToken);
        Assert.True(Designer.Design(spec).IsQuantized);
    }

    [Fact]
    public void Progress_NamesEachStageSizeAndPhase_AsDataAndAsText()
    {
        List<SearchProgress> reports = [];
        Designer.Design(
            Of(Specs["least-squares"], new(FilterType.Lowpass) { CutoffHz = [100], Order = 3 }),
            new DesignOptions { RepeatAfterMs = 0, OnSearch = reports.Add }
        );
        Assert.Equal(
            [
                (0, "least-squares", 61, SearchPhase.FloatingPoint),
                (1, "butterworth", 3, SearchPhase.FloatingPoint),
                (1, "butterworth", 3, SearchPhase.Integers),
            ],
            reports.Select(report => (report.StageIndex, report.Method, report.Size, report.Phase)).Distinct()
        );
        Assert.Equal(
            ["designing 61 taps", "butterworth, order 3", "butterworth, order 3, 16-bit coefficients"],
            reports.Select(report => $"{report}").Distinct()
        );
    }

    [Fact]
    public void Listener_MayDesignAnotherFilter()
    {
        List<string> methods = [];
        void Listen(SearchProgress report)
        {
            methods.Add(report.Method);
            Designer.Design(Of(new StageSpec(FilterType.MovingAverage) { Taps = 2 }));
        }

        Designer.Design(Of(Specs["notch"]), new DesignOptions { RepeatAfterMs = 0, OnSearch = Listen });
        Assert.Equal(["notch"], methods.Distinct());
        Assert.True(methods.Count > 1);
    }

    private static FilterSpec Of(params StageSpec[] stages) => new("search", 1000, [.. stages]);

    private static int ReportsUntilStopped(int cancelAt, Action<DesignOptions> work)
    {
        using var source = new CancellationTokenSource();
        int reports = 0;
        void Count(SearchProgress _)
        {
            if (++reports == cancelAt)
            {
                source.Cancel();
            }
        }

        Assert.Throws<OperationCanceledException>(() =>
            work(new DesignOptions { RepeatAfterMs = 0, OnSearch = Count, Cancellation = source.Token })
        );
        return reports;
    }
}
