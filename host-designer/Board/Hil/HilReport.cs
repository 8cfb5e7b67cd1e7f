using System.Collections.Immutable;
using NanoFilter.Design;

namespace NanoFilter.Board.Hil;

internal enum HilVerdict
{
    Passed,
    Failed,

    /// <summary>Something to put right that does not make the board fail.</summary>
    Warning,

    /// <summary>A figure with no limit to meet.</summary>
    Measured,
    NotMeasurable,

    /// <summary>A virtual board lacks the thing to be tested.</summary>
    Skipped,
}

/// <summary>One finding.</summary>
/// <param name="Group">"digital", "timing" or "analog".</param>
/// <param name="Name">What was checked.</param>
/// <param name="Verdict">How it came out.</param>
/// <param name="Detail">The figures in words, and for a failure the likely cause.</param>
/// <param name="Figure">The main figure, in the unit that <paramref name="Detail"/> gives first.</param>
internal sealed record HilCheck(string Group, string Name, HilVerdict Verdict, string Detail, double? Figure = null)
{
    public static HilCheck Judge(
        string group,
        string name,
        bool holds,
        FormattableString detail,
        double? figure = null
    ) => Of(group, name, holds ? HilVerdict.Passed : HilVerdict.Failed, detail, figure);

    public static HilCheck Of(
        string group,
        string name,
        HilVerdict verdict,
        FormattableString detail,
        double? figure = null
    ) => new(group, name, verdict, FormattableString.Invariant(detail), figure);

    /// <summary>For a check that could not have failed but by a fault put in on purpose, which still counts.</summary>
    public HilCheck SkippedUnlessFailed(string reason) =>
        Verdict == HilVerdict.Failed
            ? this
            : this with { Verdict = HilVerdict.Skipped, Detail = reason, Figure = null };

    public string VerdictText =>
        Verdict switch
        {
            HilVerdict.Passed => "pass",
            HilVerdict.Failed => "FAIL",
            HilVerdict.Warning => "warning",
            HilVerdict.Measured => "measured",
            HilVerdict.Skipped => "skipped",
            _ => "not measurable",
        };
}

/// <summary>The filter's gain at one frequency, as measured through the pins.</summary>
/// <param name="FrequencyHz">On the filter's own scale, whatever rate the test ran at.</param>
/// <param name="DesignedDb">The gain of the integers.</param>
/// <param name="MeasuredDb">The gain over that of a pass-through run.</param>
/// <param name="FloorDb">Below this, noise and the DAC's steps hide the signal.</param>
/// <param name="Verdict">Passed, failed or not measurable.</param>
internal sealed record ResponsePoint(
    double FrequencyHz,
    double DesignedDb,
    double MeasuredDb,
    double FloorDb,
    HilVerdict Verdict
)
{
    /// <summary>The measured phase less the designed one.</summary>
    public double PhaseErrorDegrees { get; init; }
}

/// <summary>All that a hardware-in-the-loop test found.</summary>
internal sealed record HilReport(
    string FilterName,
    string Port,
    ImmutableArray<HilCheck> Checks,
    ImmutableArray<ResponsePoint> Response
)
{
    public bool Passed => Error is null && Checks.All(check => check.Verdict != HilVerdict.Failed);

    /// <summary>A sentence that names the checks which were skipped, if any were.</summary>
    public string? Skipped =>
        Checks.Where(check => check.Verdict == HilVerdict.Skipped).Select(check => check.Name).ToArray()
            is [_, ..] names
            ? $"Skipped: {Wording.List(names)}."
            : null;

    /// <summary>Why the board could not be tested, if it could not.</summary>
    public string? Error { get; private init; }

    public static HilReport Untested(string filterName, string port, string error) =>
        new(filterName, port, [], []) { Error = error };

    /// <summary>The ADC code of a zero signal, if the analog test measured it.</summary>
    public int? MeasuredAdcZero =>
        Checks.FirstOrDefault(check => check.Name == "adc_zero")?.Figure is { } code ? (int)Math.Round(code) : null;
}
