using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>The blocks of a file that make one filter.</summary>
/// <param name="Main">The taps, the numerator or the sections.</param>
/// <param name="Denominator">The block whose name pairs with the main one's, if any.</param>
/// <param name="Gains">Factors that go with sections, if any.</param>
internal sealed record BlockChoice(CoefficientBlock Main, CoefficientBlock? Denominator, CoefficientBlock? Gains)
{
    private const int MostNamesShown = 12;

    public IEnumerable<CoefficientBlock> Blocks => new[] { Main, Denominator, Gains }.OfType<CoefficientBlock>();

    /// <param name="blocks">All that the file holds.</param>
    /// <param name="name">The main block's name, or null if the file must hold one filter and nothing else.</param>
    /// <param name="at">The file.</param>
    public static BlockChoice Of(CoefficientBlock[] blocks, string? name, Location at)
    {
        if (blocks.Length == 0)
        {
            throw new InputException("There are no coefficients.", "Name the file that holds their values.", at);
        }

        blocks = SectionArrays.Join(blocks, name);
        CoefficientBlock[] mains = [.. blocks.Where(block => name is null ? !block.IsGain : block.Is(name))];
        foreach (CoefficientBlock main in mains.Take(2))
        {
            CoefficientBlock[] denominators = [.. blocks.Where(main.IsNumeratorOf)],
                gains = [.. blocks.Where(block => block.IsGain && block != main)];
            var choice = new BlockChoice(main, denominators.FirstOrDefault(), gains.FirstOrDefault());
            bool isWhole = name is null
                ? choice.Blocks.Count() == blocks.Length && !main.IsDenominator
                : mains.Length == 1 && denominators.Length <= 1 && gains.Length <= 1;
            if (isWhole)
            {
                return choice.Blocks.FirstOrDefault(block => block.Fault is not null)?.Fault is { } fault
                    ? throw fault
                    : choice;
            }
        }

        string[] names = [.. blocks.Select(block => block.Label is "" ? "(none)" : Wording.Excerpt(block.Label))];
        string shown = string.Join(", ", names.Take(MostNamesShown)) + (names.Length > MostNamesShown ? ", ..." : "");
        throw new InputException(
            name is not null && mains.Length == 0
                ? $"There is no array {Wording.Quote(name)}, only: {shown}."
                : $"The labels do not make one filter: {shown}.",
            names.Distinct().Count() < names.Length
                ? "Keep one definition of each in the file."
                : "Name the taps, the numerator or the sections in the spec, as array = \"NAME\"."
                    + (
                        SectionArrays.Families(blocks).FirstOrDefault().Joined is { } all
                            ? $" If the numbered lists are sections in series, set array = \"{all.Label}\"."
                            : ""
                    ),
            at
        );
    }
}
