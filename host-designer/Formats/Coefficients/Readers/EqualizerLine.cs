using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>What follows the colon on a line of equalizer settings. Every word of it must be understood.</summary>
/// <remarks>The defaults and the shelves' corners are those of Equalizer APO's BiQuadFilterFactory.</remarks>
internal sealed partial class EqualizerLine(CoefficientText text, string words, int index)
{
    private static readonly string[] Kinds =
        "PK PEQ MODAL LS LSC LSQ HS HSC HSQ LP LPQ LP1 HP HPQ HP1 BP NO AP".Split(' ');

    private const double UsualSlope = 0.9,
        UsualNotchQ = 30,
        FullSlopeDb = 12;

    // Settings are written with the decimal mark of their author's country.
    private string _left = words.Replace(',', '.');

    public bool IsOff =>
        words.TrimStart().StartsWith("OFF", StringComparison.OrdinalIgnoreCase) && !Unused().IsMatch(words);

    public double GainDb() => Whole(Take("^", "dB") ?? throw Lacks("gain in dB"));

    /// <summary>The line's section, or none if it is off or unused.</summary>
    public Biquad[] Sections()
    {
        if (IsOff || Unused().IsMatch(words))
        {
            return [];
        }

        Match head = Head().Match(_left);
        _left = head.Success ? _left[head.Length..] : throw Lacks("ON or OFF, followed by a type");
        return [Whole(Section(head.Groups["kind"].Value.Replace(" ", "").ToUpperInvariant()))];
    }

    private Biquad Section(string kind)
    {
        if (!Kinds.Contains(kind))
        {
            throw text.Error($"The type {kind} cannot be read.", $"These can: {Wording.List(Kinds)}.", index);
        }

        double hz = FrequencyHz();
        if (kind[1] == 'S')
        {
            return Shelf(kind, hz);
        }

        double omega = ToRadians(hz);
        if (kind is "LP1" or "HP1")
        {
            double t = Math.Tan(omega / 2),
                b0 = (kind == "LP1" ? t : 1) / (1 + t);
            return new Biquad(b0, kind == "LP1" ? b0 : -b0, 0, (t - 1) / (t + 1), 0);
        }

        double? q =
            TakePositive(@"\bQ")
            ?? (TakePositive(@"\bBW\s+Oct") is { } octaves ? Cookbook.QOfBandwidth(omega, octaves) : null);
        double Needed() => q ?? throw Lacks("Q");

        // For a modal filter REW gives the target decay time as well as the Q.
        _ = Take(@"\bT60\s+target", "ms");
        return kind switch
        {
            "LP" or "LPQ" => Cookbook.Resonance(omega, q ?? Cookbook.FlatQ, [0, 0, 1]),
            "HP" or "HPQ" => Cookbook.Resonance(omega, q ?? Cookbook.FlatQ, [1, 0, 0]),
            "BP" => Cookbook.Resonance(omega, q ?? Cookbook.FlatQ, [0, 1 / (q ?? Cookbook.FlatQ), 0]),
            "NO" => Cookbook.Resonance(omega, q ?? UsualNotchQ, [1, 0, 1]),
            "AP" => Cookbook.Resonance(omega, Needed(), [1, -1 / Needed(), 1]),
            _ => Cookbook.Peak(omega, Needed(), Take(@"\bGain", "dB") ?? throw Lacks("Gain")),
        };
    }

    private Biquad Shelf(string kind, double hz)
    {
        double gainDb = Take(@"\bGain", "dB") ?? throw Lacks("Gain");
        double? slope =
            TakePositive("^", "dB") / FullSlopeDb
            ?? (TakePositive(@"\bQ") is { } given ? Cookbook.SlopeOfQ(given, gainDb) : null);
        double q = Cookbook.QOfSlope(slope ?? UsualSlope, gainDb);
        if (!double.IsFinite(q))
        {
            throw text.Error($"No shelf of {gainDb} dB is this steep.", "Lower the slope.", index);
        }

        // With a slope or a Q, plain LS and HS state the corner of the shelf and not its middle.
        double toMiddle = kind.Length == 2 && slope is { } s ? Decibels.ToGain(Math.Abs(gainDb) / (4 * s)) : 1;
        return kind[0] == 'L'
            ? Cookbook.LowShelf(ToRadians(hz * toMiddle), q, gainDb)
            : Cookbook.HighShelf(ToRadians(hz / toMiddle), q, gainDb);
    }

    private double FrequencyHz()
    {
        _left = SpacedThousands().Replace(_left, "");
        Match marked = MarkedThousands().Match(words);
        double hz = Take(@"\bFc", "Hz") ?? throw Lacks("Fc in Hz");

        // A point or comma groups thousands if the line's other numbers use the other as decimal mark.
        string decimalMark = marked.Groups["mark"].Value == "," ? @"\." : ",";
        return !marked.Success ? hz
            : Regex.IsMatch(words, $"[0-9]{decimalMark}[0-9]") ? Math.Round(1000 * hz)
            : throw text.Error(
                $"{Wording.Quote(marked.Value)} may be {Wording.Number(hz)} Hz, or {Wording.Number(1000 * hz)} Hz as "
                    + "Equalizer APO reads it.",
                "Drop the mark for thousands, or add a 0 for a fraction.",
                index
            );
    }

    private double ToRadians(double hz) =>
        hz > 0 && hz < text.StageRateHz / 2
            ? Math.Tau * hz / text.StageRateHz
            : throw text.Error(
                $"{Wording.Number(hz)} Hz is not between 0 and half the sample rate ({text.StageRateHz / 2} Hz).",
                "Check rate, or turn this filter off.",
                index
            );

    /// <summary>Removes a number, with the label before it and the unit after it.</summary>
    private double? Take(string labelPattern, string unit = "")
    {
        Match found = Regex.Match(_left, $@"(?i){labelPattern}\s*({CoefficientText.NumberPattern})\s*{unit}");
        _left = _left.Remove(found.Index, found.Length);
        return found.Success ? CoefficientText.Parse(found.Groups[1].ValueSpan) : null;
    }

    private double? TakePositive(string labelPattern, string unit = "") =>
        Take(labelPattern, unit) is var value && value <= 0
            ? throw text.Error($"A Q, bandwidth or slope of {value} makes no filter.", "Give more than 0.", index)
            : value;

    private T Whole<T>(T result) =>
        string.IsNullOrWhiteSpace(_left)
            ? result
            : throw text.Error($"{Wording.Quote(_left.Trim())} would be ignored.", "Correct it, or remove it.", index);

    private InputException Lacks(string what) =>
        text.Error($"The line has no {what}.", "Write it as in: Filter 1: ON PK Fc 100 Hz Gain -6 dB Q 2", index);

    // REW writes "LS Q Fc …" for a shelf that has a Q.
    [GeneratedRegex(@"(?i)^\s*ON\s+(?<kind>[A-Z]+1?( Q(?=\s+Fc))?)")]
    private static partial Regex Head();

    [GeneratedRegex(@"(?i)^\s*(ON|OFF)\s+None\s*$")]
    private static partial Regex Unused();

    [GeneratedRegex(@"(?i)(?<=Fc\s*[0-9]{1,2}) (?=[0-9]{3})")]
    private static partial Regex SpacedThousands();

    // Only up to the top of hearing: 63.500 is plainly a fraction.
    [GeneratedRegex(@"(?i)Fc\s*([1-9]|1[0-9]|2[0-3])(?<mark>[.,])[0-9]{3}\s*Hz")]
    private static partial Regex MarkedThousands();
}
