namespace NanoFilter.Formats.Recordings;

/// <summary>A place in every row that holds a value.</summary>
/// <param name="cell">Which cell of its line.</param>
/// <param name="kind">What the cell holds.</param>
internal sealed class Field(int cell, CellKind kind)
{
    public int Cell => cell;

    public CellKind Kind => kind;

    /// <summary>Empty where the file gives none.</summary>
    public string Name { get; set; } = "";

    public string Unit { get; set; } = "";

    public char DecimalMark { get; set; } = '.';

    /// <summary>Whether the other mark alone sets thousands apart, so that 1,024 may be a whole number.</summary>
    public bool IsGrouped { get; set; }

    /// <summary>One of its values, if they are stamps.</summary>
    public Stamp? ExampleStamp { get; init; }

    public bool IsDateOnly => ExampleStamp is { PeriodS: 0 };

    /// <summary>Whether a row without it is garbled. A channel that was not asked for may have holes.</summary>
    public bool IsRequired { get; set; } = true;

    /// <summary>Its values in the first rows.</summary>
    public List<double> Sample { get; } = [];

    public bool IsIn(string[] cells) => cell < cells.Length && CellKinds.Of(cells[cell]) == kind;

    public bool TryReadNumber(ReadOnlySpan<char> text, out double value)
    {
        int? exponent = 0;
        if (kind == CellKind.Quantity)
        {
            int unitStart = NumberText.UnitStart(text);
            exponent = Units.Exponent(text[unitStart..].Trim(), Unit);
            text = text[..unitStart];
        }

        bool isNumber = NumberText.TryParse(text, DecimalMark, out value)
            || ((IsGrouped || text.Contains(DecimalMark) || !text.ContainsAny('.', ',', ' '))
                && NumberText.TryParseGrouped(text, DecimalMark, out value));
        value = exponent is 0 or null ? value : Quantity.Shift(value, exponent.Value);
        return isNumber && exponent is not null && double.IsFinite(value);
    }
}
