using System.Collections.Immutable;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Formats.Specs;

/// <summary>Reads one stage's keys, from a spec or from the copy in a filter file.</summary>
internal static class StageSpecReader
{
    public static readonly string[] Keys = ["type", "method", .. SpecKey.All.Select(key => key.Name), "file"];

    // The names that SciPy and MATLAB use.
    private static readonly Dictionary<string, DesignMethod> MethodAliases = new()
    {
        ["remez"] = DesignMethod.Equiripple,
        ["parksmcclellan"] = DesignMethod.Equiripple,
        ["butter"] = DesignMethod.Butterworth,
        ["cheby1"] = DesignMethod.Chebyshev1,
        ["cheby2"] = DesignMethod.Chebyshev2,
        ["ellip"] = DesignMethod.Elliptic,
    };

    private static readonly Dictionary<string, WindowKind> WindowAliases = new()
    {
        ["boxcar"] = WindowKind.Rectangular,
        ["hanning"] = WindowKind.Hann,
    };

    public static StageSpec Read(Table table)
    {
        var spec = new StageSpec(table.Require("type", "Add one, such as type = \"lowpass\".").AsChoice<FilterType>())
        {
            Method = table["method"]?.AsChoice(MethodAliases) ?? DesignMethod.Auto,
            PassHz = ListOf(table["pass"], node => node.AsFrequencyHz()),
            StopHz = ListOf(table["stop"], node => node.AsFrequencyHz()),
            CutoffHz = ListOf(table["cutoff"], node => node.AsFrequencyHz()),
            RippleDb = table["ripple_db"]?.AsDecibels(),
            AttenuationDb = table["attenuation_db"]?.AsDecibels(),
            PassTolerance = table["pass_tolerance"]?.AsNumber(),
            StopTolerance = table["stop_tolerance"]?.AsNumber(),
            Taps = table["taps"]?.AsInteger(1, Limits.MaxTaps),
            Order = table["order"]?.AsInteger(1, Limits.MaxOrder),
            Window = table["window"]?.AsChoice(WindowAliases),
            Beta = table["beta"]?.AsNumber(),
            Nw = table["nw"]?.AsNumber(),
            Normalize = table["normalize"]?.AsFlag(),
            Transform = table["transform"]?.AsChoice<Transform>(),
            LinearPhase = table["linear_phase"]?.AsFlag(),
            Bits = table["bits"]?.AsInteger(),
            Shift = table["shift"]?.AsInteger(),
            AtHz = table["at"]?.AsFrequencyHz(),
            WidthHz = table["width"]?.AsFrequencyHz(),
            Harmonics = table["harmonics"]?.AsInteger(),
            Bands = ListOf(table["bands"], ReadBand),
            Gain = table["gain"]?.AsNumber(),
            B = ListOf(table["b"], node => node.AsNumber()),
            A = ListOf(table["a"], node => node.AsNumber()),
            Sos = table["sos"] is { } sos ? ReadSections(sos) : [],
        };
        return table["file"] is { } file ? WithFile(spec, file) : spec;
    }

    /// <summary>Rows in SciPy's layout, or one row on its own.</summary>
    public static ImmutableArray<Biquad> ReadSections(Node sos) =>
        [
            .. (sos.AsOneOrMore()[0].Value is double ? [sos] : sos.AsList()).Select(row =>
                ToBiquad([.. row.AsList().Select(node => node.AsNumber())])
                ?? throw row.Error("is not a section", "Write [b0, b1, b2, a0, a1, a2], where a0 is not 0.")
            ),
        ];

    public static Biquad? ToBiquad(ReadOnlySpan<double> row) =>
        row is [var b0, var b1, var b2, not 0 and var a0, var a1, var a2]
            ? new Biquad(b0 / a0, b1 / a0, b2 / a0, a1 / a0, a2 / a0)
            : null;

    private static ImmutableArray<T> ListOf<T>(Node? node, Func<Node, T> read) =>
        node is null ? [] : [.. node.AsOneOrMore().Select(read)];

    private static BandSpec ReadBand(Node node)
    {
        const string Form = "Write a band as { from = 0, to = 100, gain = 1 }.";
        Table band = node.AsTable().AllowOnly("from", "to", "gain", "weight", "tolerance");
        Node gain = band.Require("gain", Form);
        IReadOnlyList<Node> gains = gain.AsOneOrMore();
        return gains.Count > 2
            ? throw gain.Error("has too many values", "Give a number, or [start, end].")
            : new BandSpec(
                band.Require("from", Form).AsFrequencyHz(),
                band.Require("to", Form).AsFrequencyHz(),
                gains[0].AsNumber(),
                gains[^1].AsNumber()
            )
            {
                Weight = band["weight"]?.AsNumber(),
                Tolerance = band["tolerance"]?.AsNumber(),
            };
    }

    private static StageSpec WithFile(StageSpec spec, Node file)
    {
        if (spec is not { Type: FilterType.Coefficients, B.IsEmpty: true, A.IsEmpty: true, Sos.IsEmpty: true })
        {
            throw file.Error("would be ignored", "It goes with type = \"coefficients\", in place of b, a and sos.");
        }

        // A spec travels with its files, so the name is taken from the spec's folder.
        string path = Path.Combine(Path.GetDirectoryName(file.At.File) ?? "", file.AsText().Replace('\\', '/'));
        return File.Exists(path)
            ? CoefficientFile.Read(path, spec)
            : throw file.Error("names no file", "Give its path from the spec's own folder.");
    }
}
