using NanoFilter.Design.Signals;

namespace NanoFilter.Workbench;

/// <summary>Something found in a recording, and the stages that could take it out.</summary>
/// <param name="Finding">What was found, as a sentence.</param>
/// <param name="Caveat">Why it may be the signal.</param>
/// <param name="Choices">The best first. The first that designs and does no harm is taken.</param>
internal sealed record Remedy(string Finding, Caveat Caveat, IReadOnlyList<Remedy.Choice> Choices)
{
    /// <summary>For a stage that is not linear: what it does to a stretch of samples, in place.</summary>
    public Action<double[]>? Operation { get; init; }

    /// <summary>What the output should be like, if not like the input.</summary>
    public Spectrum? Reference { get; init; }

    /// <summary>For a notch: the tones that it is meant to take.</summary>
    public IReadOnlyList<Tone> Tones { get; init; } = [];

    /// <summary>A stage's keys, a line each, and the frequencies that it is meant to change.</summary>
    internal sealed record Choice(string Keys, IReadOnlyList<(double FromHz, double ToHz)> Targets)
    {
        /// <summary>A tone that a tracking notch must be seen to take out, since it may fail to follow.</summary>
        public Tone? MustFollow { get; init; }
    }
}
