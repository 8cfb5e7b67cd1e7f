using NanoFilter.Design;
using static NanoFilter.Formats.Coefficients.CoefficientLayout;

namespace NanoFilter.Formats.Coefficients;

/// <summary>What a spec says about its coefficient file.</summary>
/// <param name="RateHz">The rate that the file must be for, if it names one.</param>
internal sealed record FileKeys(double RateHz)
{
    public double? DivideBy { get; init; }

    public CoefficientLayout? Layout { get; init; }

    public string? Array { get; init; }

    public int? Length { get; init; }

    public bool Resolves(Ambiguity ambiguity) =>
        ambiguity.Key switch
        {
            CoefficientKeys.DivideBy => DivideBy is not null,
            CoefficientKeys.Layout => Layout is not null,
            CoefficientKeys.ArrayKey => Array is not null,
            CoefficientKeys.Length => Length is not null,
            _ => false,
        };
}

/// <summary>Interprets a file's lists as one filter, and refuses any that is ambiguous.</summary>
internal sealed class FileReading(CoefficientListing listing, FileKeys keys, Location at)
{
    /// <summary>The scaled coefficients, and a sentence on where they came from and how they were read.</summary>
    public (GivenCoefficients Given, string How) Read()
    {
        BlockChoice choice = Choose();
        CoefficientBlock main = choice.Main;
        string context = main.Context ?? listing.Text;
        int listed = main.Values.Length;
        if (keys.Length is { } length && length != listed)
        {
            throw new InputException(
                $"length is {length}, but the list has {Wording.Count(listed, "value")}.",
                "Copy it again, whole, or correct length.",
                at
            );
        }

        Require([.. listing.Ambiguities, .. choice.Blocks.SelectMany(block => block.Ambiguities)]);
        CoefficientLayout? layout = keys.Layout ?? (choice.Denominator is null ? main.Layout : null);

        // The integer type gives the scale of taps. That of sections also depends on a shift.
        double? stated = layout is >= Sos && layout != main.Layout ? null : main.Divisor,
            hinted = choice.Denominator is null && main.Values.All(double.IsInteger) && main.Values.Max(Math.Abs) > 16
                ? ScaleChecks.HintIn(context)
                : null,
            one = keys.DivideBy ?? stated ?? hinted;
        var resolver = new LayoutResolver(choice, one ?? 1, at);
        GivenCoefficients given = resolver.Arrange(layout, isStated: keys.Layout is not null);
        Require(layout is null ? LayoutChecks.Of(given, choice, one) : []);
        Require(given.IsTaps && layout is null ? OrderChecks.Of(given.B, listing.Text) : []);
        Require(LengthChecks.Of(given, listed, context));

        // A scale that is only hinted at stands if the gain confirms it.
        if ((keys.DivideBy ?? stated) is null && hinted is { } hint)
        {
            bool isA0 = given.Leads.Contains(hint) && !main.Values.Contains(hint);
            Require(isA0 ? ScaleChecks.AboutHintedA0(given, hint) : []);
            one = given.IsTaps && !ScaleChecks.IsNearOne(given.DividedBy(hint)) ? null : hint;
        }

        given = Scaled(given, choice, one, isScaleKnown: listing.HasTrueScale || stated is not null);

        double[] ratesHz = RateChecks.RatesIn(context);
        Require(RateChecks.Of(ratesHz is [] ? RateChecks.RatesIn(listing.Text) : ratesHz, keys.RateHz));
        string labels = string.Join(" and ", choice.Blocks.Select(block => block.Label).Where(label => label != ""));
        return (given, $"{listing.Format}{(labels is "" ? "" : $", from {Wording.Excerpt(labels)}")}: {given.Summary}");
    }

    private BlockChoice Choose()
    {
        var choice = BlockChoice.Of(listing.Blocks, keys.Array, at);
        return keys.Layout is null or Rows or Biquads or Cmsis || choice.Denominator is not { } denominator ? choice
            : keys.Array is not null ? choice with { Denominator = null }
            : throw new InputException(
                $"layout would leave out the file's {Wording.Excerpt(denominator.Label)}.",
                "Remove it, or name the one array to use with array.",
                at
            );
    }

    private GivenCoefficients Scaled(GivenCoefficients given, BlockChoice choice, double? one, bool isScaleKnown)
    {
        if (keys.DivideBy is { } asked)
        {
            return given.DividedAsAsked(asked, at);
        }

        given = one is { } divisor ? given.DividedBy(divisor).Noting(" as the file states") : given;
        double divided = given.IsTaps ? one ?? 1 : 1;
        SeparateGain? gain =
            choice.Gains is { } block && given.Gains is []
                ? new(block.Label, block.Values.Aggregate((product, factor) => product * factor), 1, -1)
                : listing.Gain;
        if (gain is not { Value: not 1 })
        {
            Require(isScaleKnown ? [] : ScaleChecks.AboutComments(listing.Text, given, divided));
            Require(isScaleKnown ? [] : ScaleChecks.Of(given));
            return given;
        }

        // The factor is applied in the one way that gives a gain near 1, unless it may have been applied already.
        GivenCoefficients[] fitting =
        [
            .. gain.Powers.Select(power => given.Times(gain, power)).Where(ScaleChecks.IsNearOne),
        ];
        return fitting is [var only] && (gain.Powers.Length == 1 || !ScaleChecks.IsNearOne(given))
            ? only
            : throw ErrorOf(ScaleChecks.About(gain, given, divided));
    }

    private void Require(IEnumerable<Ambiguity> ambiguities)
    {
        if (ambiguities.FirstOrDefault(ambiguity => !keys.Resolves(ambiguity)) is { } open)
        {
            throw ErrorOf(open);
        }
    }

    private InputException ErrorOf(Ambiguity ambiguity) => new(ambiguity.Problem, ambiguity.Fix, at);
}
