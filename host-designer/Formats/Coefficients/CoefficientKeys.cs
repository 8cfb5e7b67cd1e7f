using NanoFilter.Design;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Formats.Coefficients;

/// <summary>The keys that say where a stage's coefficients are and how to read them into b, a or sos.</summary>
internal static class CoefficientKeys
{
    public const string DivideBy = "divide_by",
        Layout = "layout",
        ArrayKey = "array",
        Length = "length";

    private const string FileKey = "file",
        FileRate = "file_rate";

    public static readonly string[] All = [FileKey, DivideBy, Layout, ArrayKey, Length, FileRate];

    /// <param name="table">The stage's keys.</param>
    /// <param name="spec">What its other keys say.</param>
    /// <param name="rateHz">Its rate.</param>
    public static CoefficientImport Read(Table table, StageSpec spec, double rateHz)
    {
        bool isGiven = spec.Type == FilterType.Coefficients,
            isInline = spec is not { B.IsEmpty: true, A.IsEmpty: true, Sos.IsEmpty: true };
        Refuse(FileKey, !isGiven || isInline, "type = \"coefficients\", in place of b, a and sos");
        Refuse(DivideBy, !isGiven, "type = \"coefficients\"");
        Array.ForEach(All[2..], key => Refuse(key, table[FileKey] is null, FileKey));
        double? divisor = table[DivideBy]?.AsNumber();
        if (divisor <= 0)
        {
            throw table[DivideBy]!.Error("is not above 0", "Give the value that stands for 1, such as 32768 for Q15.");
        }

        return table[FileKey] is { } file ? FromFile(table, spec, file, divisor, rateHz)
            : isGiven ? Inline(table, spec, divisor)
            : new CoefficientImport(spec);

        void Refuse(string key, bool isIgnored, string partner)
        {
            if (isIgnored && table[key] is { } node)
            {
                throw node.Error("would be ignored", $"It goes with {partner}.");
            }
        }
    }

    private static CoefficientImport Inline(Table table, StageSpec spec, double? divisor)
    {
        // The spec's own sections have been divided by a0 already, which hides the scale that they were written in.
        double[] terms = table["sos"] is { } sos
            ? [.. sos.AsList().SelectMany(row => row.AsOneOrMore()).Select(term => term.AsNumber())]
            : [];
        var given = new GivenCoefficients { B = [.. spec.B], A = [.. spec.A], Sections = [.. terms.Chunk(6)] };
        if (divisor is { } by)
        {
            given = given.DividedAsAsked(by, table[DivideBy]!.At);
            return new CoefficientImport(given.Into(spec)) { Notes = [$"Given {given.Summary}."] };
        }

        // Coefficients typed in the spec are used as written, so an ambiguity is only a warning.
        IEnumerable<Ambiguity> ambiguities =
            given is { Sections: [], A: [] or [1] } && given.B.All(double.IsInteger) ? ScaleChecks.Of(given) : [];
        return new CoefficientImport(given.Into(spec))
        {
            Warnings = [.. ambiguities.Select(ambiguity => $"t{ambiguity.Problem[1..]} {ambiguity.Fix}")],
        };
    }

    private static CoefficientImport FromFile(Table table, StageSpec spec, Node file, double? divideBy, double rateHz)
    {
        // A spec travels with its files, so the name is taken from the spec's folder.
        string name = file.AsText().Replace('\\', '/'),
            path = Path.Combine(Path.GetDirectoryName(file.At.File) ?? "", name);
        var keys = new FileKeys(table[FileRate]?.AsFrequencyHz() ?? rateHz)
        {
            DivideBy = divideBy,
            Layout = table[Layout] is { } named
                ? (CoefficientLayout)StageSpecReader.ReadChoice(named, typeof(CoefficientLayout))
                : null,
            Array = table[ArrayKey]?.AsText(),
            Length = table[Length]?.AsInteger(),
        };
        InputGuard.Add(path);
        CoefficientListing listing = File.Exists(path)
            ? CoefficientFile.Read(path, rateHz)
            : throw file.Error("names no file", "Give its path from the spec's own folder.");
        if (listing.IsScaled && divideBy != 1 && table[DivideBy] is { } needless)
        {
            throw needless.Error("would scale the file's words twice", "Remove it: the file states their formats.");
        }

        (GivenCoefficients given, string how) = new FileReading(listing, keys, new Location(path)).Read();
        return new CoefficientImport(given.Into(spec))
        {
            Notes = [$"Read {Wording.Printable(Path.GetFileName(name))} as {how}."],
        };
    }
}
