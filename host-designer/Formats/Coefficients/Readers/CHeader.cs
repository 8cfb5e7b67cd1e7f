using System.Text.RegularExpressions;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>Arrays in C and its relatives, with what their comments, types and calls say of them.</summary>
internal sealed partial class CHeader(CoefficientText text, string code)
{
    private readonly CConstants _constants = new(code);

    public static CoefficientListing? Read(CoefficientText text) =>
        CodeOf(text) is var code && (Declaration().IsMatch(code) || Keyword().IsMatch(code))
            ? OwnExport.Complete(new CHeader(text, code).List(), text)
            : null;

    /// <summary>Whether the text has an #include, a #pragma or a function.</summary>
    public static bool IsProgram(CoefficientText text) => Program().IsMatch(text.All);

    /// <summary>The text with its comments and strings blanked out.</summary>
    public static string CodeOf(CoefficientText text) =>
        NotCode().Replace(text.All, part => CoefficientText.Blank(part.Value));

    private CoefficientListing List()
    {
        // An array of zeros is a filter's state.
        CArray[] arrays =
        [
            .. Declaration()
                .Matches(code)
                .Select(declaration => CArray.Read(text, code, declaration, _constants))
                .Where(array => array.Block.Fault is not null || array.Block.Values.Any(c => c != 0)),
        ];
        arrays = LengthTables.Apply(arrays);
        var calls = new DspCalls(code, _constants);
        CoefficientBlock[] blocks =
        [
            .. from array in arrays.Index()
            let block = array.Item.Block with { Context = arrays.Length > 1 ? Between(arrays, array.Index) : text.All }
            select block.Fault is not null ? block : calls.AsCalled(block) ?? AsDescribed(block, array.Item.Type),
        ];

        // WinFilter calls the numerator A and the denominator B.
        blocks = blocks is [{ Label: "ACoef" } top, { Label: "BCoef" } bottom] && text.All.Contains("WinFilter")
            ? [top with { Label = "numerator" }, bottom with { Label = "denominator" }]
            : blocks;
        if (MatlabHeader.InOneScale(blocks, text.All) is { } pair)
        {
            return new CoefficientListing("MATLAB's header in fixed point", pair)
            {
                IsScaled = true,
                HasTrueScale = true,
            };
        }

        bool hasFractions = blocks.Any(block => !block.Values.All(double.IsInteger));
        return new CoefficientListing("C source", [.. blocks.DistinctBy(Identity)])
        {
            HasTrueScale = hasFractions && Generator().IsMatch(text.All),
            Gain = Gain(),
            Ambiguities = [.. StrayFeedback(blocks)],
        };

        // #if may choose between a list and the same list padded with zeros.
        static object Identity(CoefficientBlock block) =>
            block.Fault ?? (object)(block.Label, string.Join(' ', block.Values.AsSpan().TrimEnd(0.0).ToArray()));
    }

    /// <summary>The text of one array among several: from the end of the last one's line to that of its own.</summary>
    private string Between(CArray[] arrays, int index)
    {
        int LineEnd(int i) => i < 0 ? 0 : text.All.IndexOf('\n', arrays[i].End) is >= 0 and var end ? end : code.Length;
        string[] lines = text.All[Math.Min(LineEnd(index - 1), LineEnd(index))..LineEnd(index)].Split('\n');

        // A constant such as TAPS_LEN may follow its array.
        bool IsOwn(string line) =>
            index == 0 || !line.Contains($" {arrays[index - 1].Block.Label}_", StringComparison.Ordinal);
        return string.Join('\n', lines.Where(IsOwn));
    }

    private CoefficientBlock AsDescribed(CoefficientBlock block, string type)
    {
        if (TermOrder.In(block.Context!)?.ApplyTo(block) is { } sections)
        {
            return sections;
        }

        if (!block.Values.All(double.IsInteger))
        {
            return block;
        }

        return block with
        {
            Divisor = block.IsNamedSections ? null : StatedDivisor(block, type),
            Ambiguities = [.. block.Ambiguities, .. MatlabHeader.Clipping(block, type, text.All)],
        };
    }

    /// <summary>TFilter's words of N bits have N − 1 after the point. MATLAB and CMSIS-DSP state the format.</summary>
    private double? StatedDivisor(CoefficientBlock block, string type)
    {
        (int Width, int FractionBits)? format =
            TFilterBits().Matches(block.Context!) is [var bits] ? (Count(bits), Count(bits) - 1)
            : MatlabHeader.TapFormat(block, text.All) is { } stated ? (stated.Width, stated.FractionBits)
            : FractionType().Match(type) is { Success: true } named ? OfType(Count(named))
            : null;

        // TFilter's integers may exceed their stated width a little when the gain is high.
        return format is var (width, fraction) && block.Values.All(tap => Math.Abs(tap) < Math.ScaleB(4, width))
            ? Math.ScaleB(1, fraction)
            : null;

        // A q15_t may hold another Q format, which a comment then names.
        (int, int)? OfType(int fractionBits) =>
            ScaleChecks.HintIn(block.Context!) is { } one && one != Math.ScaleB(1, fractionBits)
                ? null
                : (fractionBits + 1, fractionBits);

        static int Count(Match bits) => (int)CoefficientText.Parse(bits.Groups[1].ValueSpan);
    }

    /// <summary>The product of the constants that are named as gains, such as one for each section.</summary>
    private SeparateGain? Gain()
    {
        (string Name, double Value)[] gains =
        [
            .. from name in _constants.Names
            where GainName().IsMatch(name)
            from value in _constants.ValuesOf(name)
            where value is not (0 or 1) && (name.Length > 2 || !double.IsInteger(value))
            select (name, value),
        ];
        if (gains is [])
        {
            return null;
        }

        string names = $"({string.Join('|', gains.Select(gain => gain.Name))})";
        (bool divides, bool multiplies) = (
            Regex.IsMatch(code, $@"/=?[\s(]*{names}\b"),
            Regex.IsMatch(code, $@"\*=?[\s(]*{names}\b|\b{names}[\s)]*\*")
        );
        return new SeparateGain(
            string.Join(" × ", gains.Select(gain => gain.Name)),
            gains.Aggregate(1.0, (product, gain) => product * gain.Value),
            divides == multiplies ? [1, -1] : [divides ? -1 : 1]
        );
    }

    private IEnumerable<Ambiguity> StrayFeedback(CoefficientBlock[] blocks) =>
        from name in _constants.Names
        where blocks is [{ Values.Length: <= 3 }] && FeedbackName().IsMatch(name)
        where _constants.ValuesOf(name).Any(value => value != 0)
        select new Ambiguity(
            $"{name} may be a feedback term, and stands outside the array.",
            "Put the denominator into an array of its own. If the filter has none, set layout = \"taps\".",
            CoefficientKeys.Layout
        );

    // Comments, strings, and lines that Python or MATLAB would take for comments.
    [GeneratedRegex("""(?m)/\*[\s\S]*?(\*/|\z)|//.*|"(\\.|[^"\\\n])*"|^[ \t]*(%|#(?![ \t]*(if|el|endif|define))).*""")]
    private static partial Regex NotCode();

    // type name[3] = {, the same after a comma, type[] name = new type[] {, or array<type, 3> name = {.
    [GeneratedRegex(
        """
            (\b(?<type>\w+)\s+(const\s+)?|(?<=[}\]]\s{0,9}),\s*)(?<name>[\w:]+)\s*(\[(?<size>[^\[\]\n]*)\]\s*)+
                (\w+(\s*\([^={;\n]*\))?\s*)?=?\s*\{
            | \b(?<type>\w+)(\[,?\]|(,\s*(?<size>\w+))?>)+\s+(?<name>\w+)\s*=?\s*(new\s+\w+\s*\[[\w,]*\]\s*)?\{
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Declaration();

    // A header may only declare what its source file defines.
    [GeneratedRegex(@"(?m)^[ \t]*(extern|typedef) |^#ifndef ")]
    private static partial Regex Keyword();

    [GeneratedRegex(@"(?m)^[ \t]*(#(include|pragma)\b|(\w+[ \t*]+){1,6}\w+ ?\([^()]*\)\s*[{;])")]
    private static partial Regex Program();

    // The programs whose fractions are true values.
    [GeneratedRegex("generated by the Filter Design|t-filter")]
    private static partial Regex Generator();

    [GeneratedRegex("fixed point precision: ([0-9]{1,2}) bits")]
    private static partial Regex TFilterBits();

    [GeneratedRegex("^q(7|15|31)_t$")]
    private static partial Regex FractionType();

    // Not those of a converter or an amplifier, nor decibels and limits.
    [GeneratedRegex("(?i)^(?!.*(adc|dac|pga|amp|full|db|max|min|pre|shift|bits)).*(gain|scale|divisor)|^[gk][0-9]?$")]
    private static partial Regex GainName();

    [GeneratedRegex("(?i)(^|_)a_?1$")]
    private static partial Regex FeedbackName();
}
