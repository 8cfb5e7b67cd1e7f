using System.Collections.Immutable;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Design;

/// <summary>The stages that answer one stage of a spec: one, or the FIRs that a decimator is split into.</summary>
/// <param name="First">The index in the filter of the first part, which alone carries the spec.</param>
/// <param name="Parts">The stages.</param>
internal sealed record StageGroup(int First, ImmutableArray<Stage> Parts)
{
    /// <summary>The method of a decimator's parts.</summary>
    public const string PartMethod = "decimate";

    public StageSpec? Spec => Parts[0].Spec;

    public double RateHz => Parts[0].RateHz;

    public int Decimation => Parts.Aggregate(1, (product, part) => product * part.Factor);

    /// <summary>A decimator's factors, such as "by 4 x 2". Null for any other stage.</summary>
    public string? FactorsText =>
        Parts is [FirStage { Decimation: > 1 }, ..] ? $"by {string.Join(" x ", Parts.Select(p => p.Factor))}" : null;

    /// <summary>One stage with the response of all parts, H₁(z)·H₂(z^M₁)·…, which is what the spec is about.</summary>
    /// <remarks>Of several parts it holds the product of their values as a floating-point design.</remarks>
    public Stage Whole =>
        Parts is [var only]
            ? only
            : new FirStage
            {
                Method = Parts[0].Method,
                Spec = Spec,
                Ideal = [.. Product()],
                Decimation = Decimation,
            }.Placed(RateHz, Parts[0].SampleBits);

    /// <summary>A chain's groups. A decimator takes the FIRs after its first until they make up its factor.</summary>
    /// <remarks>
    /// It may end with a FIR that does not decimate but shapes the passband at the output rate. That one has
    /// <see cref="PartMethod"/> as its method.
    /// </remarks>
    public static IEnumerable<StageGroup> In(ImmutableArray<Stage> chain)
    {
        for (int first = 0; first < chain.Length;)
        {
            int end = first + 1;
            for (
                long factor = chain[first].Factor;
                factor < chain[first].Spec?.Factor && end < chain.Length && chain[end] is { Spec: null, Factor: > 1 };
                end++
            )
            {
                factor *= chain[end].Factor;
            }

            bool goesOn = chain[first].Spec?.Type == FilterType.Decimate && end < chain.Length;
            end += goesOn && chain[end] is { Spec: null, Factor: 1, Method: PartMethod } ? 1 : 0;
            yield return new StageGroup(first, chain[first..end]);
            first = end;
        }
    }

    public StageGroup WithoutIntegers() => this with { Parts = [.. Parts.Select(part => part.WithoutIntegers())] };

    private double[] Product()
    {
        double[] product = [1];
        int spacing = 1;
        foreach (Stage part in Parts)
        {
            double[] taps = LinearStage.Of(part).Taps,
                upsampled = new double[(taps.Length - 1) * spacing + 1];
            for (int i = 0; i < taps.Length; i++)
            {
                upsampled[i * spacing] = taps[i];
            }

            product = LinearStage.Convolve(upsampled, product);
            spacing *= part.Factor;
        }

        return product;
    }
}
