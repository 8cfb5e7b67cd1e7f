using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>Arrays that hold the length of each row of another, as NL and DL do in MATLAB's header.</summary>
internal static partial class LengthTables
{
    /// <summary>The other arrays. If each has a table, in the same order, its rows are cut to those lengths.</summary>
    public static CArray[] Apply(CArray[] arrays)
    {
        CArray[] tables = [.. arrays.Where(array => IsTable(array.Block))],
            others = [.. arrays.Where(array => !IsTable(array.Block))];
        return others.Length == tables.Length ? [.. others.Zip(tables, Measured)]
            : others is [] ? arrays
            : others;
    }

    private static bool IsTable(CoefficientBlock block) =>
        Name().IsMatch(block.Label) && block.Fault is null && block.Values.All(n => n >= 0 && double.IsInteger(n));

    private static CArray Measured(CArray array, CArray table)
    {
        (CoefficientBlock block, double[] lengths) = (array.Block, table.Block.Values);
        if (block.Fault is not null)
        {
            return array;
        }

        double[] values = block.Values;
        CoefficientBlock measured =
            block.Rows.Length == lengths.Length && block.Rows.Zip(lengths).All(row => row.Second <= row.First.Length)
                ? block with { Rows = [.. block.Rows.Zip(lengths, Padded)] }
            : block.Rows.Length == 1 && lengths.Sum() == values.Length
                ? block with
                {
                    Rows = [.. lengths.Select((n, i) => values.Skip((int)lengths[..i].Sum()).Take((int)n).ToArray())],
                }
            : block with
            {
                Ambiguities =
                [
                    LengthChecks.Mismatch(
                        $"{Wording.Excerpt(table.Block.Label)} gives {Wording.Excerpt(block.Label)} "
                            + $"{Wording.Count(lengths.Length, "row")} with {lengths.Sum()} values",
                        values.Length
                    ),
                ],
            };
        return array with { Block = measured };

        // What stands past a row's length is never used.
        static double[] Padded(double[] row, double length) => [.. row.Select((c, i) => i < length ? c : 0)];
    }

    [GeneratedRegex(
        """
            (?<![A-Za-z])[NDBA]L(?![A-Z]) | Len
            | (?i: len(gths?|s)?(?![a-z]) | sizes? | counts? | ^n_?(b|a|num|den)$ | ^(b|a|num|den)_?l$ )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Name();
}
