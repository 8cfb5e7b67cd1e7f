using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>The "Preamp:" and "Filter 1: ON PK Fc …" lines of Equalizer APO, REW and AutoEq.</summary>
/// <remarks>Other lines are passed over, as REW's heading is, unless Equalizer APO would act on them.</remarks>
internal static partial class EqualizerSettings
{
    private static readonly string[] Selectors = ["channel", "device", "stage"],
        Unsupported =
        [
            "graphiceq", "convolution", "delay", "copy", "include", "if", "elseif", "else", "eval", "vstplugin",
            "loudnesscorrection",
        ];

    public static CoefficientListing? Read(CoefficientText text)
    {
        if (!Telltale().IsMatch(text.Code))
        {
            return null;
        }

        if (Hidden().Match(text.Code) is { Success: true } hidden)
        {
            throw text.Error(
                "Something stands before this filter, so it would be passed over.",
                "Start the line with Filter, or with # to leave it out.",
                hidden.Index
            );
        }

        (List<Biquad> sections, double preampDb, int off) = ([], 0, 0);
        foreach (Match command in Command().Matches(text.Code))
        {
            string name = command.Groups["name"].Value.ToLowerInvariant();
            var line = new EqualizerLine(text, command.Groups["rest"].Value, command.Index);
            if (name == "preamp")
            {
                preampDb += line.GainDb();
            }
            else if (name == "filter")
            {
                off += line.IsOff ? 1 : 0;
                sections.AddRange(line.Sections());
            }
            else if (Unsupported.Contains(name))
            {
                throw text.Error(
                    $"{command.Groups["name"]} cannot be read: only Preamp and Filter lines can.",
                    "Export parametric filters to a file of their own.",
                    command.Index
                );
            }
            else if (Selectors.Contains(name) && sections.Count > 0)
            {
                throw text.Error(
                    $"The filters before and after this {name} line are for different signals.",
                    "Save those of one channel to a file of their own.",
                    command.Index
                );
            }
        }

        if (sections.Count == 0 && preampDb == 0)
        {
            throw text.Error("No filter is on.", "Turn one on, or remove the stage.");
        }

        Biquad first = sections.FirstOrDefault(new Biquad(1, 0, 0, 0, 0)).Times(Decibels.ToGain(preampDb));
        double[][] rows = [.. sections.Skip(1).Prepend(first).Select(s => new[] { s.B0, s.B1, s.B2, 1, s.A1, s.A2 })];
        return new CoefficientListing(
            $"equalizer settings with a preamp of {Wording.Number(preampDb)} dB"
                + (off > 0 ? $" and {Wording.Count(off, "filter")} off" : ""),
            new CoefficientBlock("", rows) { Layout = CoefficientLayout.Sos }
        )
        {
            HasTrueScale = true,
        };
    }

    [GeneratedRegex(@"(?im)^[ \t]*(Filter[ \t0-9]*:[ \t]*(ON|OFF)\b|(Preamp|GraphicEQ)[ \t]*:)")]
    private static partial Regex Telltale();

    [GeneratedRegex(@"(?im)^[ \t]*[^#\s][^#\n]*?(Filter[ \t0-9]*:[ \t]*ON\b|Preamp[ \t]*:)")]
    private static partial Regex Hidden();

    [GeneratedRegex(@"(?m)^[ \t]*(?<name>[A-Za-z]+)[ \t0-9]*:(?<rest>.*)")]
    private static partial Regex Command();
}
