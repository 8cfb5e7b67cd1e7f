using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>
/// Turns paired, ordered and scaled sections into integers: by rounding, then by searching their neighbours.
/// </summary>
internal sealed class IirQuantizer
{
    private const int MaxMoves = 40;

    // Moving two sections at once finds errors that cancel, but its work grows with the square of their number.
    private const int MaxSectionsPaired = 8;
    private const int MovesPaired = 18;
    private const int MaxHeldCompared = 12;

    private readonly SectionRounding[] _roundings;
    private readonly Section[] _sections;

    private IirQuantizer(Biquad[] ideal, int bits, int mostShift)
    {
        _roundings = [.. ideal.Select(section => new SectionRounding(section, bits, mostShift))];
        _sections = new Section[ideal.Length];

        // Each numerator makes up for what rounding has done so far to the gain at one frequency in the passband.
        var point = new CirclePoint(ReferenceOmega(new IirResponse(ideal)));
        double gainCorrection = 1;
        for (int k = 0; k < ideal.Length; k++)
        {
            Section poles = _roundings[k].Denominator();
            Biquad rounded = poles.ToBiquad();
            gainCorrection *= point.Power(1, rounded.A1, rounded.A2) / point.Power(1, ideal[k].A1, ideal[k].A2);
            _sections[k] = _roundings[k].WithNumerator(poles, Math.Sqrt(gainCorrection));
            rounded = _sections[k].ToBiquad();
            double reached = point.Power(rounded.B0, rounded.B1, rounded.B2);
            gainCorrection =
                reached > 0 ? gainCorrection * point.Power(ideal[k].B0, ideal[k].B1, ideal[k].B2) / reached : 1;
        }
    }

    /// <summary>Integer versions of a design, the cheaply found first. The caller judges them.</summary>
    public static IEnumerable<Section[]> Candidates(
        Target target,
        Biquad[] ideal,
        int bits,
        int mostShift = Section.KernelShift
    )
    {
        var quantizer = new IirQuantizer(ideal, bits, mostShift);
        double? dcGain = HeldGain(target, ideal);
        yield return quantizer.Holding(dcGain).FirstOrDefault([.. quantizer._sections]);

        // Moving a pole also moves the gain, so the shape is settled first and the gain restored after.
        var mask = new GainMask(target, new IirResponse(ideal), dcGain);
        quantizer.Descend(mask, excess => excess.Over * excess.Under);
        quantizer.RestoreGain(mask);
        quantizer.Descend(mask, Worst);
        yield return quantizer
            .Holding(dcGain)
            .Take(MaxHeldCompared)
            .DefaultIfEmpty(quantizer._sections)
            .MinBy(sections =>
            {
                double[][] powers = [.. sections.Select(mask.Powers)];
                return Worst(mask.Excess(Without(powers, 0), powers[0]));
            })!;
    }

    /// <summary>The gain at 0 Hz that is asked, or else a lowpass's or bandstop's 1, if the design has it.</summary>
    private static double? HeldGain(Target target, Biquad[] ideal) =>
        (target.Spec.DcGain ?? (target is { Type.Shape.PassesDc: true, Spec.IsDcGainFree: false } ? 1 : null))
            is { } gain
        && Math.Abs(new IirStage { Ideal = [.. ideal] }.DcGain / gain - 1) < DcGainKey.Tolerance
            ? gain
            : null;

    private static double Worst((double Over, double Under) excess) => Math.Max(excess.Over, excess.Under);

    /// <summary>0 Hz if it is passed, since sensors need that gain exact; else half the rate, or the peak.</summary>
    private static double ReferenceOmega(Response ideal) =>
        ((double[])[0, Math.PI]).FirstOrDefault(
            omega => ideal.Gain(omega) > ResponseDeviation.LimitedAbove(ideal),
            ideal.Peak().Omega
        );

    private static double[] Product(IEnumerable<double[]> factors, int length)
    {
        double[] product = new double[length];
        Array.Fill(product, 1);
        foreach (double[] factor in factors)
        {
            for (int i = 0; i < length; i++)
            {
                product[i] *= factor[i];
            }
        }

        return product;
    }

    private IEnumerable<Section[]> Holding(double? dcGain) =>
        dcGain is { } gain ? SectionDcGain.Holding(gain, _sections, _roundings) : [];

    private void RestoreGain(GainMask mask)
    {
        double[][] powers = [.. _sections.Select(mask.Powers)];
        (double over, double under) = mask.Excess(Without(powers, 0), powers[0]);
        double gain = Math.Pow(under / over, 0.25);
        if (double.IsNormal(gain))
        {
            (int index, Section section) = _sections
                .Select((s, k) => (Index: k, Section: _roundings[k].Rescaled(s, gain)))
                .MinBy(move => Worst(mask.Excess(Without(powers, move.Index), mask.Powers(move.Section))));
            _sections[index] = section;
        }
    }

    private static double[] Without(double[][] powers, int first, int second = -1) =>
        Product(powers.Where((_, k) => k != first && k != second), powers[0].Length);

    /// <summary>Takes the best move of one section, or failing that of two, until none lowers the cost.</summary>
    private void Descend(GainMask mask, Func<(double Over, double Under), double> cost)
    {
        double[][] powers = [.. _sections.Select(mask.Powers)];
        Move[] MovesOf(int k) =>
            [.. _roundings[k].Neighbours(_sections[k]).Distinct().Select(s => new Move(k, s, mask.Powers(s)))];
        Move[][] moves = [.. _sections.Select((_, k) => MovesOf(k))];
        for (int turn = 0; turn < MaxMoves; turn++)
        {
            double now = cost(mask.Excess(Without(powers, 0), powers[0])) * (1 - 1e-9);
            (Move Move, double Cost)[][] ranked = [.. moves.Select(Ranked)];
            IEnumerable<(Move[] Moves, double Cost)> singles = ranked
                .SelectMany(own => own.Take(1))
                .Select(e => (new[] { e.Move }, e.Cost));
            Move[]? best = Best(singles, now) ?? Best(Pairs(ranked), now);
            if (best is null)
            {
                return;
            }

            foreach (Move move in best)
            {
                (_sections[move.Index], powers[move.Index]) = (move.Section, move.Powers);
                moves[move.Index] = MovesOf(move.Index);
            }
        }

        (Move Move, double Cost)[] Ranked(Move[] own, int k)
        {
            SearchScope.Checkpoint();
            double[] others = Without(powers, k);
            return [.. own.Select(move => (move, Cost: cost(mask.Excess(others, move.Powers)))).OrderBy(e => e.Cost)];
        }

        IEnumerable<(Move[] Moves, double Cost)> Pairs((Move Move, double Cost)[][] ranked) =>
            from k in Enumerable.Range(0, ranked.Length <= MaxSectionsPaired ? ranked.Length : 0)
            from j in Enumerable.Range(0, k)
            let others = Without(powers, k, j)
            from first in ranked[k].Take(MovesPaired).Checkpointed()
            let partial = Product([others, first.Move.Powers], others.Length)
            from second in ranked[j].Take(MovesPaired)
            select (new[] { first.Move, second.Move }, cost(mask.Excess(partial, second.Move.Powers)));
    }

    private static Move[]? Best(IEnumerable<(Move[] Moves, double Cost)> options, double toBeat) =>
        options
            .Where(option => option.Cost < toBeat)
            .OrderBy(option => option.Cost)
            .Select(option => option.Moves)
            .FirstOrDefault();

    private sealed record Move(int Index, Section Section, double[] Powers);
}
