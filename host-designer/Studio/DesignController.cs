using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Report;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Studio;

/// <param name="Draft">The spec.</param>
/// <param name="Stage">The number of the stage whose response is wanted, alone or else with its linear run.</param>
/// <param name="IsAlone">Which of the two.</param>
/// <param name="IsIdeal">Whether to stop at the floating-point curve, which is quick.</param>
internal sealed record DesignRequest(Draft Draft, int Stage = 1, bool IsAlone = false, bool IsIdeal = false);

/// <summary>A comparison, and for each row of each stage's table the edits that choose it.</summary>
internal sealed record Compared(ReportPage Page, SpecEdit[][][] Choices);

/// <summary>Designs drafts. It keeps the last filter, so that what is flashed or exported is what was shown.</summary>
internal sealed class DesignController(WorkingFolder files)
{
    private Designed? _last;

    public Filter FilterOf(Draft draft, Work work) => DesignOf(draft, work).Analysis.Filter;

    public object Design(DesignRequest request, Work work)
    {
        Designed? designed = request.IsIdeal ? null : DesignOf(request.Draft, work);
        FilterAnalysis analysis = designed?.Analysis ?? new(Designing.Preview(Parse(request.Draft), work));
        work.Warn(designed?.Warnings ?? []);
        RunAnalysis? run = analysis.Runs.FirstOrDefault(one => one.Stages[^1].Number >= request.Stage)
            ?? analysis.Runs.LastOrDefault();
        StageAnalysis? alone = run?.Stages.FirstOrDefault(stage => request.IsAlone && stage.Number == request.Stage);
        (Chart Magnitude, Chart Passband)? gains = run is null ? null : new FilterCharts(analysis).Gains(run, alone);
        return new
        {
            gains?.Magnitude,
            gains?.Passband,
            Shown = alone is null ? run?.Stages.Select(stage => stage.Number) ?? [] : [alone.Number],
            Runs = analysis.Runs.Select(one => one.Stages.Select(stage => stage.Number)),
            Charted = StageCharts.Numbers(analysis.Filter),
            Glance = designed is null ? null : FilterGlance.Of(analysis, work),
        };
    }

    public ReportPage Analyze(Draft draft, Work work) =>
        FilterPage.Of(DesignOf(draft, work).Analysis, BoardProfile.Of(work));

    public Compared Compare(Draft draft, Work work)
    {
        MethodComparison comparison = Designing.Compare(Parse(draft), work, ideal: false);
        return new(ComparisonPage.Of(comparison), comparison.Choices);
    }

    public SpecFile Parse(Draft draft) => SpecFile.Parse(draft.Text, files.SpecPathOf(draft.Name));

    /// <summary>The spec is read each time, since a file of coefficients may have changed under it.</summary>
    private Designed DesignOf(Draft draft, Work work)
    {
        // The board's settings shape every result, even by being absent.
        InputGuard.Add(files.ConfigPath);
        SpecFile file = Parse(draft);
        if (_last is { } last && last.Spec == file.Spec)
        {
            return last;
        }

        List<string> warnings = [];
        Filter filter = Designing.Design(
            file,
            work with
            {
                OnNotice = notice => warnings.Add(notice.Text),
            },
            ideal: false
        );
        return _last = new Designed(file.Spec, new FilterAnalysis(filter), [.. warnings]);
    }

    private sealed record Designed(FilterSpec Spec, FilterAnalysis Analysis, string[] Warnings);
}
