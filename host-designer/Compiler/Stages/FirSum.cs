using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>What is known of a FIR stage's sum before any code is written.</summary>
internal sealed class FirSum
{
    public FirSum(FirStage stage)
    {
        Shift = stage.Shift;
        Groups = Term.GroupsOf(stage.Taps);
        Length = Math.Max(1, stage.Taps.AsSpan().LastIndexOfAnyExcept((short)0) + 1);

        long highest = Half + stage.Taps.Sum(tap => (long)tap * (tap > 0 ? short.MaxValue : short.MinValue));
        long lowest = Half + stage.Taps.Sum(tap => (long)tap * (tap > 0 ? short.MinValue : short.MaxValue));
        FitsInt = Groups.Length == 1 && highest <= int.MaxValue;
        CanClip = highest >> Shift > short.MaxValue || lowest >> Shift < short.MinValue;
    }

    public int Shift { get; }

    /// <summary>What is added to round half up.</summary>
    public int Half => 1 << (Shift - 1);

    /// <summary>The terms, in groups whose sums fit 32 bits.</summary>
    public Term[][] Groups { get; }

    /// <summary>The taps up to the last that is not zero.</summary>
    public int Length { get; }

    /// <summary>Whether the whole sum fits 32 bits for any input, rounding included.</summary>
    public bool FitsInt { get; }

    /// <summary>Whether any input takes the output past Q15.</summary>
    public bool CanClip { get; }
}
