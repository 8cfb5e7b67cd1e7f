using NanoFilter.Design;
using NanoFilter.Design.Specs;
using static NanoFilter.Formats.Coefficients.CoefficientLayout;

namespace NanoFilter.Formats.Coefficients;

/// <summary>Reads blocks as taps, polynomials or sections: by a stated layout, by labels, or by shape.</summary>
/// <param name="choice">The blocks.</param>
/// <param name="one">The value that stands for 1, which is the a0 that five-term sections leave out.</param>
/// <param name="at">The file.</param>
internal sealed class LayoutResolver(BlockChoice choice, double one, Location at)
{
    /// <summary>The layouts that hold sections, for a message.</summary>
    public const string SectionLayouts =
        "\"sos\" (b0 b1 b2 a0 a1 a2), \"biquads\" (b0 b1 b2 a1 a2, feedback subtracted), \"cmsis\" (the same, "
        + "feedback added) or \"cmsis-q15\" (b0 0 b1 b2 a1 a2, feedback added)";

    private CoefficientBlock Main => choice.Main;

    /// <param name="layout">The spec's or the file's, if either gives one.</param>
    /// <param name="isStated">Whether it is the spec's, which leaves no sign open.</param>
    public GivenCoefficients Arrange(CoefficientLayout? layout, bool isStated)
    {
        GivenCoefficients given =
            choice.Denominator is { } a ? Pair(layout is Biquads or Cmsis ? WithA0(a, layout) : a)
            : layout is not { } known ? ByShape()
            : Main.IsSignOpen && !isStated ? ByStability()
            : As(known);
        return choice.Gains is { IsScaleValues: true, Values: var gains } && given.Sections.Length > 0
            ? (given with { Gains = gains }).Noting($", times {Wording.Count(gains.Length, "scale value")}")
            : given;
    }

    private GivenCoefficients ByShape()
    {
        double[][] rows = Main.Rows;
        bool isSections =
            Main.Is("sos")
            || rows.All(row => row is [_, _, _, 1, _, _])
            || (
                rows is [[_, _, _, > 1 and var a0, _, _], _, ..]
                && double.IsPow2(a0)
                && rows.All(row => row.Length == 6 && row[3] == a0)
            )
            || (choice.Gains is { IsScaleValues: true } && rows.All(row => row.Length == 6));
        return Main.IsNumerator && (Main.IsList || !Main.IsMatrix) ? As(Taps)
            : Main.IsNamedSections && Main.Values.Chunk(6).All(row => row is [_, _, _, 1, _, _]) ? As(Sos)
            : isSections && rows.All(row => row.Length == 6) ? As(Sos)
            : Main.IsNamedSections && Main.Values.Chunk(5).All(LayoutChecks.HasStandardZeros) ? ByStability()
            : isSections ? throw Error("A section is not six values.", $"Set layout to {SectionLayouts}.")
            : Main.IsList ? As(Taps)
            : rows is [_, [1, ..]] ? As(Rows)
            : rows[0] is [0 or 1, _] && rows.Index().All(r => r.Item is [var n, _] && n == rows[0][0] + r.Index)
                ? new() { B = [.. rows.Select(row => row[1])], Arrangement = " beside a column of indices" }
            : rows[0] is [_, 1] && rows.All(row => row.Length == 2) ? As(Columns)
            : Main.HasTrailingCommas && (rows[^1].Length < rows[0].Length || Symmetry.Of(Main.Values) != 0) ? As(Taps)
            : throw Error(
                $"It is unclear what these {rows.Length} rows are.",
                "Say so in the spec with layout: \"taps\", \"count-then-taps\", \"rows\" or \"columns\" (b, then a), "
                    + $"{SectionLayouts}."
            );
    }

    private GivenCoefficients As(CoefficientLayout layout)
    {
        double[] values = Main.Values;
        double[][] rows = Main.Rows;
        return layout switch
        {
            Taps => new() { B = values },
            ReversedTaps => new() { B = [.. Enumerable.Reverse(values)], Arrangement = " in reverse order" },
            CountThenTaps when values[0] == values.Length - 1 || values[0] == values.Length - 2 =>
                new() { B = values[1..], Arrangement = " after their count" },
            Rows when rows is [var b, var a] => new() { B = b, A = a, Arrangement = ", in two rows" },
            Columns when rows.All(row => row.Length == 2) => new()
            {
                B = [.. rows.Select(row => row[0])],
                A = [.. rows.Select(row => row[1])],
                Arrangement = ", in two columns",
            },
            Sos when values.Length % 6 == 0 => Cascade([.. values.Chunk(6)], " of b0 b1 b2 a0 a1 a2"),
            Biquads or Cmsis when values.Length % 5 == 0 => WithoutA0([.. values.Chunk(5)], layout == Cmsis),
            CmsisQ15 when values.Chunk(6).All(row => row is [_, 0, _, _, _, _]) =>
                WithoutA0([.. values.Chunk(6).Select(row => (double[])[row[0], .. row[2..]])], isAdded: true),
            _ => throw Error(
                $"The {Wording.Count(values.Length, "value")} in {Wording.Count(rows.Length, "row")}, starting with "
                    + $"{Wording.Number(values[0])}, do not fit the layout \"{Names.Of(layout)}\".",
                "Check that the file is whole, or set another layout."
            ),
        };
    }

    private GivenCoefficients Pair(CoefficientBlock denominator)
    {
        (double[][] b, double[][] a) = (Main.Rows, denominator.Rows);
        if (denominator.IsList || !(denominator.IsMatrix || (a.Length == b.Length && a.All(row => row is [1, _, _]))))
        {
            return new() { B = Main.Values, A = denominator.Values };
        }

        return a.Length == b.Length && b.Concat(a).All(row => row.Length <= 3)
            ? Folded(Cascade([.. b.Zip(a, (top, bottom) => (double[])[.. Three(top), .. Three(bottom)])], ""))
            : throw Error(
                $"The rows of {Main.Label} and {denominator.Label} do not pair into second-order sections.",
                "Give both as many rows, of three values each."
            );

        static IEnumerable<double> Three(double[] row) => row.Concat([0, 0, 0]).Take(3);
    }

    /// <summary>A denominator with its missing leading 1 restored.</summary>
    private CoefficientBlock WithA0(CoefficientBlock denominator, CoefficientLayout? layout) =>
        denominator with
        {
            Rows =
            [
                .. from row in denominator.IsList && Main.IsList ? [denominator.Values] : denominator.Rows
                select (double[])[one, .. row.Select(a => layout == Cmsis ? 0 - a : a)],
            ],
        };

    /// <summary>Five terms a section. The feedback gets whichever sign makes the filter stable.</summary>
    private GivenCoefficients ByStability()
    {
        double[][] rows = [.. Main.Values.Chunk(5)];
        return (IsStable(rows, 1), IsStable(rows, -1)) switch
        {
            (true, true) when rows.Any(row => row is not [.., 0, 0]) => throw Error(
                "The file does not say whether its feedback terms are subtracted or added, and the sections are stable "
                    + "either way.",
                "Set layout = \"biquads\" to subtract them, as SciPy and MATLAB do, or layout = \"cmsis\" to add them."
            ),
            (var subtracts, var adds) => As(adds && !subtracts ? Cmsis : Biquads).Noting(" (the only stable way)"),
        };
    }

    private double[][] Signed(double[][] rows, double sign) =>
        [.. rows.Select(row => (double[])[.. row[..3], one, 0 + sign * row[3], 0 + sign * row[4]])];

    private bool IsStable(double[][] rows, double sign) =>
        Signed(rows, sign).All(row => GivenCoefficients.ToBiquad(row).IsStable);

    private GivenCoefficients WithoutA0(double[][] rows, bool isAdded)
    {
        (double sign, string word) = isAdded ? (-1, "added") : (1, "subtracted");
        return IsStable(rows, sign)
            ? Folded(Cascade(Signed(rows, sign), $" of b0 b1 b2 a1 a2, with the feedback {word}"))
            : throw Error(
                $"The filter is unstable with its feedback terms {word}.",
                IsStable(rows, -sign)
                    ? $"With the other sign it is stable: set layout = \"{Names.Of(isAdded ? Biquads : Cmsis)}\"."
                    : "Check the order of the terms. For whole numbers, set divide_by to the one that stands for 1."
            );
    }

    private GivenCoefficients Cascade(double[][] rows, string arrangement) =>
        rows.Any(row => row[3] == 0)
            ? throw Error("A section has an a0 of 0.", $"Correct it, or set layout to {SectionLayouts}.")
            : new() { Sections = rows, Arrangement = arrangement };

    /// <summary>MATLAB writes each gain as a section, and miniDSP pads with sections that do nothing.</summary>
    private static GivenCoefficients Folded(GivenCoefficients given)
    {
        var kept = new List<double[]>();
        double gain = 1;
        foreach (double[] row in given.Sections)
        {
            if (row is [var b0, 0, 0, var a0, 0, 0])
            {
                gain *= b0 / a0;
                continue;
            }

            kept.Add(Times(row));
            gain = 1;
        }

        int folded = given.Sections.Length - kept.Count;
        return folded == 0 || kept.Count == 0 ? given : given with
        {
            Sections = [.. kept[..^1], Times(kept[^1])],
            Arrangement = $"{given.Arrangement}, times {Wording.Count(folded, "plain gain")}",
        };

        double[] Times(double[] row) => [.. row[..3].Select(b => b * gain), .. row[3..]];
    }

    private InputException Error(string problem, string fix) => new(problem, fix, at);
}
