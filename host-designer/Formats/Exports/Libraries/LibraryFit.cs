using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>How one stage fares under one of a library's functions.</summary>
/// <param name="Kernel">The function with its coefficients.</param>
/// <param name="Verdict">The judge's finding on those coefficients.</param>
/// <param name="NoiseLsb">The RMS error of its arithmetic, in steps of Q15.</param>
/// <param name="NoiseLimitLsb">The most noise with which the stage still does its job.</param>
internal sealed record StageFit(LibraryKernel Kernel, Verdict Verdict, double NoiseLsb, double NoiseLimitLsb)
{
    /// <summary>Well under the 4.6 steps of noise that a perfect 12-bit converter has.</summary>
    public const double QuietLsb = 3;

    /// <summary>57 dB under a full-scale sine.</summary>
    private const double UsableLsb = 32;

    public bool IsUsable => Verdict.Met && NoiseLsb <= NoiseLimitLsb;

    public bool IsQuiet => IsUsable && NoiseLsb <= QuietLsb;

    public string Summary => string.Join("; ", Verdict.Checks.Where(check => check.Asked is not null && (!check.Met || Verdict.Met))
        .Select(check => $"{check.Name} {check.AchievedText} (asked {check.AskedText})")
        .Concat(Verdict.Met ? [$"noise {NoiseText}{(IsUsable ? "" : $" (limit {Figure(NoiseLimitLsb)})")}"] : []));

    public string NoiseText => $"{Figure(NoiseLsb)} LSB";

    public static StageFit Of(LibraryKernel kernel, Stage original, Target target, SampleFormat format)
    {
        Verdict verdict = Judge.Of(target, kernel.Stage);

        // The judge holds a FIR without tolerances to nothing, so there the error of coarser taps counts as noise.
        Stage reference = original is FirStage && !target.HasTolerances ? original : kernel.Stage;

        // Noise above what a stopband may let through of a full-scale sine would undo the attenuation.
        double leakLsb = target.Bands.Where(band => band.IsStop).Min(band => band.Tolerance) * SampleFormat.Q15.FullScale
            / Math.Sqrt(2) ?? UsableLsb;
        return new StageFit(
            kernel, verdict, verdict.Met ? NoiseProbe.NoiseLsb(kernel, reference, format) : double.PositiveInfinity,
            Math.Clamp(leakLsb, QuietLsb, UsableLsb));
    }

    private static string Figure(double lsb) =>
        lsb < 0.01 ? "under 0.01" : lsb.ToString(lsb < 100 ? "G3" : "F0", System.Globalization.CultureInfo.InvariantCulture);
}

/// <summary>A whole filter in one of a library's formats. A stage is null where the library has no way to run it.</summary>
internal sealed record LibraryFit(SampleFormat Format, IReadOnlyList<StageFit?> Attempts)
{
    /// <summary>The stages of a fit that <see cref="Choose"/> chose.</summary>
    public IEnumerable<StageFit> Stages => Attempts.OfType<StageFit>();

    private bool IsUsable => Attempts.All(stage => stage is { IsUsable: true });

    private bool IsQuiet => Attempts.All(stage => stage is { IsQuiet: true });

    /// <summary>The first format that meets the spec quietly, or else the quietest that is usable.</summary>
    /// <returns>The fit, and why each format before it was passed over.</returns>
    public static (LibraryFit Fit, string[] PassedOver) Choose(Filter filter, DspLibrary library, SampleFormat? only)
    {
        var tried = new List<LibraryFit>();
        foreach (SampleFormat format in only is null ? library.Formats : [only])
        {
            tried.Add(new LibraryFit(format, [.. filter.Stages.Select(stage => Best(stage, filter.RateHz, library, format))]));
            if (tried[^1].IsQuiet)
            {
                break;
            }
        }

        LibraryFit chosen = tried.Where(fit => fit.IsUsable).MinBy(fit => fit.Stages.Max(stage => stage.NoiseLsb))
            ?? throw new RequirementException(
                $"{library.Name} cannot run this filter:{string.Concat(tried.Select(fit => $"\n  {fit.Objection}"))}\n",
                (only is not null ? "Leave out --format to try the others, or export" : "Lower the rate or ease the spec, or export")
                    + " --to c, which keeps the designer's own arithmetic.");
        return (chosen, [.. tried.TakeWhile(fit => fit != chosen).Select(fit => fit.Objection)]);
    }

    private string Objection
    {
        get
        {
            (int index, StageFit? stage) = Attempts.Index().Where(attempt => attempt.Item is not { IsQuiet: true })
                .MinBy(attempt => attempt.Item is { IsUsable: true });
            return $"{Format.Name}, stage {index + 1}: " + (stage is null ? "no function can run it in this format"
                : stage.IsUsable ? $"{stage.Kernel.Function} adds {stage.NoiseText} of noise"
                : $"{stage.Kernel.Function} gives {stage.Summary}");
        }
    }

    private static StageFit? Best(Stage stage, double rateHz, DspLibrary library, SampleFormat format)
    {
        var target = new Target(stage.Spec ?? new StageSpec(FilterType.Coefficients), rateHz);
        StageFit? best = null;
        foreach (LibraryKernel kernel in library.Kernels(stage, target, format).TakeWhile(_ => best is not { IsQuiet: true }))
        {
            StageFit fit = StageFit.Of(kernel, stage, target, format);
            best = best is null || fit.NoiseLsb < best.NoiseLsb ? fit : best;
        }

        return best;
    }
}
