namespace NanoFilter.Design;

/// <summary>What a search is trying.</summary>
public sealed record SearchProgress
{
    internal SearchProgress() { }

    /// <summary>The stage of the spec, counted from 0.</summary>
    public int StageIndex { get; internal init; }

    /// <summary>The design method as a spec spells it, or the type if that has only one.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>A FIR's number of taps, or an IIR's order.</summary>
    public int Size { get; internal init; }

    /// <summary>What it is looking for at that size.</summary>
    public SearchPhase Phase { get; internal init; }

    internal bool IsFir { get; init; }

    /// <summary>The width of an IIR's integers.</summary>
    internal int Bits { get; init; }

    /// <summary>A short phrase, such as "designing 47 taps".</summary>
    public override string ToString() =>
        (IsFir, Phase) switch
        {
            (true, SearchPhase.FloatingPoint) => $"designing {Wording.Taps(Size)}",
            (true, _) => $"searching the integers of {Wording.Taps(Size)}",
            (false, SearchPhase.FloatingPoint) => $"{Method}, order {Size}",
            (false, _) => $"{Method}, order {Size}, {Bits}-bit coefficients",
        };
}
