using NanoFilter.Design;
using static NanoFilter.Formats.Exports.SourceText;

namespace NanoFilter.Formats.Exports;

/// <summary>A table with a row for each coefficient and setting, and another of any unit, scale and names.</summary>
internal static class CsvExport
{
    // The suffix keeps "ecg" from replacing a recording named ecg.csv.
    public static Export Create(Filter filter, string[]? channelNames = null)
    {
        string name = Identifier(filter.Name),
            constants = string.Concat(ConstantsText.InCsv(SignalConstant.Of(filter, channelNames)));
        var coefficients = new ExportedFile(
            $"{name}_coefficients.csv",
            "stage,kind,section,term,integer,shift,value,ideal\n" + string.Concat(filter.Stages.SelectMany(Rows))
        );
        return constants is ""
            ? new(coefficients)
            : new(coefficients, new ExportedFile($"{name}_constants.csv", $"name,value\n{constants}"));
    }

    private static IEnumerable<string> Rows(Stage stage, int index)
    {
        string[] width = stage.SampleBits == Limits.NarrowSampleBits ? [] : [Setting("sample_bits", stage.SampleBits)];
        return stage
            .Match(Fir, Iir, Parameters)
            .Concat(stage.Factor > 1 ? [Setting("decimate", stage.Factor), .. width] : width)
            .Select(row => $"{index + 1},{stage.Kind},{row}\n");
    }

    /// <summary>A row that is no coefficient, and so has no section.</summary>
    private static string Setting(string term, int value) => $",{term},{Cells(value, 0, value)}";

    /// <summary>A stage with no parameters still has a row, or it would be missing from the table.</summary>
    private static IEnumerable<string> Parameters(ParametricStage stage) =>
        stage
            .Fields.Concat(stage.ListedParameters.Select((value, i) => ($"{stage.Definition.ListField}{i}", value)))
            .DefaultIfEmpty(("length", 1))
            .Select(field => Setting(field.Item1, field.Item2));

    private static IEnumerable<string> Fir(FirStage fir) =>
        fir.Ideal.Select((ideal, i) => $"1,b{i},{Cells(fir.IsQuantized ? fir.Taps[i] : null, fir.Shift, ideal)}");

    private static IEnumerable<string> Iir(IirStage iir) =>
        iir.Ideal.SelectMany(
            (ideal, i) =>
            {
                Section? s = iir.IsQuantized ? iir.Sections[i] : null;
                string[] terms =
                [
                    $"b0,{Cells(s?.B0, s?.BShift, ideal.B0)}",
                    $"b1,{Cells(s?.B1, s?.BShift, ideal.B1)}",
                    $"b2,{Cells(s?.B2, s?.BShift, ideal.B2)}",
                    $"a1,{Cells(s?.A1, s?.AShift, ideal.A1)}",
                    $"a2,{Cells(s?.A2, s?.AShift, ideal.A2)}",
                ];
                return terms.Select(term => $"{i + 1},{term}");
            }
        );

    private static string Cells(int? integer, int? shift, double ideal) =>
        (integer, shift) is (int whole, int bits)
            ? $"{Number(whole)},{bits},{Number(Math.ScaleB(whole, -bits))},{Number(ideal)}"
            : $",,{Number(ideal)},{Number(ideal)}";
}
