using NanoFilter.Design.Cascades;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>Fits a stable, minimum-phase IIR to a magnitude curve, growing it a section at a time.</summary>
internal static class Iterative
{
    private const int MaxOrder = 24;

    // When this many orders in a row gain under a tenth, more will not reach the tolerances.
    private const int MaxIdleOrders = 6;

    // Past this order a fit takes tens of seconds, too long for a step that was not asked for.
    private const int HighestOrderRefitted = 16;

    // After so much work, in the units of WorkMeter, a fit that is still this far over its tolerances is given up.
    private const double WorkBeforeGivingUp = 4,
        HopelessRatio = 5;

    public static Method Method { get; } =
        new IirMethod(DesignMethod.Iterative, "An IIR fitted to any gain curve.", Design)
        {
            Designs = type => !type.IsAntisymmetric,
            TakesCutoff = false,
            IsSlow = true,
            ShapesStep = true,
            MayWin = MayBeatElliptic,
            InTime = PoleZeroOptimizer.TimedCandidates,
        };

    /// <summary>An elliptic filter makes both transitions as steep as the narrower one. A free fit need not.</summary>
    private static bool MayBeatElliptic(Target target, Stage? best)
    {
        if (target.Type.Shape is not { HasTwoEdges: true })
        {
            return target.Type.Shape is null;
        }

        double[] widths = [.. target.Gaps.Select(gap => Math.Log(Math.Tan(gap.High / 2) / Math.Tan(gap.Low / 2)))];
        return target.Spec.Order is null
            && best?.Match(fir => 0, iir => iir.Order, other => 0) is > 2 and <= HighestOrderRefitted
            && widths.Max() > 1.5 * widths.Min();
    }

    private static IirStage Design(Target target, DesignOptions options)
    {
        if (target.Spec.Order > MaxOrder)
        {
            throw SpecKey.Error(
                "order",
                $"order = {target.Spec.Order} is past the iterative method's limit.",
                $"Give at most {MaxOrder}."
            );
        }

        IEnumerable<MagnitudeModel> fits = Fits(target, options);
        return IirSearch.Smallest(
            target,
            Method.Name,
            (target.Spec.Order is null ? fits : fits.TakeLast(1)).Select(fit => new[] { Cascade.Of(fit.ToSections()) }),
            "Loosen the tolerances, widen the gaps between bands, or use method = \"equiripple\".",
            options
        );
    }

    /// <summary>
    /// The fit at each order in turn. Each grows from the one two orders below, which has the same parity.
    /// </summary>
    private static IEnumerable<MagnitudeModel> Fits(Target target, DesignOptions options)
    {
        var fitter = new MagnitudeFitter(target);
        MagnitudeModel[] byParity = [fitter.Flat, fitter.Flat];
        int? fixedOrder = target.Spec.Order;
        (double lastGain, int idleOrders, double start) = (double.MaxValue, 0, SearchScope.Work.Done);
        for (
            int order = 2 - (fixedOrder ?? 1) % 2;
            order <= (fixedOrder ?? MaxOrder);
            order += fixedOrder is null ? 1 : 2
        )
        {
            SearchScope.Trying(SearchPhase.FloatingPoint, order);
            (byParity[order % 2], double error) = fitter.Grow(byParity[order % 2], addedPoles: Math.Min(order, 2));
            yield return byParity[order % 2];

            (lastGain, idleOrders) = error < 0.9 * lastGain ? (error, 0) : (lastGain, idleOrders + 1);
            bool isHopeless =
                target.HasTolerances
                && SearchScope.Work.Done - start > WorkBeforeGivingUp
                && error > HopelessRatio * target.LoosestTolerance;
            bool isFutile =
                idleOrders == MaxIdleOrders
                || Ranking.CostOfSize(isFir: false, order + 1, options) >= options.CostCeiling;
            if (isHopeless || (fixedOrder is null && isFutile))
            {
                yield break;
            }
        }
    }
}
