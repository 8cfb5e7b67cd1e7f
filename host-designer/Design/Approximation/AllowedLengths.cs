using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>
/// The lengths that a request can have, given the zeros that symmetry forces at 0 Hz and at half the rate.
/// </summary>
internal sealed class AllowedLengths
{
    private readonly Target _target;
    private readonly bool _isAntisymmetric,
        _passesNyquist;

    public AllowedLengths(Target target)
    {
        _target = target;
        _isAntisymmetric = target.Type.IsAntisymmetric;
        _passesNyquist = target.Bands.IsEmpty
            ? target.Type.Shape is { PassesNyquist: true }
            : target.Bands[^1] is { High: >= Math.PI, GainAtHigh: not 0 };
        target.Type.ValidateForFir(target);
    }

    /// <summary>The shortest length of each parity that works.</summary>
    public IEnumerable<int> Shortest => Enumerable.Range(1, 3).Where(Allows).DistinctBy(length => length % 2);

    public bool Allows(int length) =>
        PhaseOf(length) is { Terms: > 0 } phase
        && length <= Limits.MaxTaps
        && !(phase.IsZeroAtNyquist && _passesNyquist);

    public LinearPhase PhaseOf(int length) => new(length, _isAntisymmetric);

    /// <summary>Refuses a length that cannot work, and names the nearest that can.</summary>
    public int Require(int length)
    {
        if (Allows(length))
        {
            return length;
        }

        string name = _target.Type.Name,
            parity = length % 2 == 0 ? "even" : "odd";
        throw new InputException(
            PhaseOf(length).Terms == 0
                ? $"A {name} cannot have 1 tap: its taps are antisymmetric, which makes the middle one zero."
                : $"This {name} cannot have {length} taps: an {parity} number of {(_isAntisymmetric ? "anti" : "")}"
                    + $"symmetric taps has no gain at {_target.RateHz / 2:G6} Hz, half the rate, which it must pass.",
            $"Use {string.Join(" or ", new[] { length - 1, length + 1 }.Where(Allows))} taps."
        )
        {
            Key = "taps",
        };
    }
}
