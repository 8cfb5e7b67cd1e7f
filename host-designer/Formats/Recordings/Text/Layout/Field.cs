namespace NanoFilter.Formats.Recordings;

/// <summary>A place in every row that holds a value.</summary>
/// <param name="cell">Which cell of its line.</param>
/// <param name="kind">What the cell holds.</param>
internal sealed class Field(int cell, CellKind kind)
{
    public int Cell => cell;

    public CellKind Kind => kind;

    /// <summary>Empty where the file gives none.</summary>
    public string Name { get; private set; } = "";

    public string Unit { get; set; } = "";

    public char DecimalMark { get; set; } = '.';

    /// <summary>Whether only the other decimal mark groups thousands, so that 1,024 may be an integer.</summary>
    public bool IsGrouped { get; set; }

    /// <summary>One of its values, if they are stamps.</summary>
    public Timestamp? ExampleStamp { get; init; }

    public bool IsDateOnly => ExampleStamp is { PeriodS: 0 };

    /// <summary>Whether it is read. A channel that was not asked for may hold anything.</summary>
    public bool IsRequired { get; set; } = true;

    /// <summary>Whether most of the first rows lack it, so that it does not tell a row from other lines.</summary>
    public bool IsSparse { get; init; }

    /// <summary>Its values in the first rows.</summary>
    public List<double> Sample { get; } = [];

    /// <summary>What a cell should be, for messages.</summary>
    public string Expected =>
        kind switch
        {
            CellKind.Timestamp => "a date or time like the others",
            CellKind.Quantity => $"a number of {Unit}",
            _ => DecimalMark == ',' ? "a number with a decimal comma" : "a number",
        };

    /// <summary>Names it. A unit in its own cells counts for more than one beside its name.</summary>
    public void Label(string name, string unit) => (Name, Unit) = (name, kind == CellKind.Quantity ? Unit : unit);

    public bool IsIn(string[] cells) =>
        cell < cells.Length
        && (
            CellKinds.Of(cells[cell]) == kind
            || (kind == CellKind.Quantity && NumberText.OverRange(cells[cell]) is not null)
        );

    /// <summary>A cell's number, without its unit.</summary>
    public string NumberIn(string text) => kind == CellKind.Quantity ? text[..NumberText.UnitStart(text)] : text;

    /// <summary>Fills <see cref="Sample"/>. Where the cells have units, the first one's is the column's.</summary>
    public void TakeSample(string[] texts)
    {
        if (kind == CellKind.Quantity && Array.Find(texts, text => NumberText.OverRange(text) is null) is { } first)
        {
            Unit = first[NumberIn(first).Length..].Trim();
        }

        foreach (string text in texts)
        {
            if (TryReadNumber(text, out double value))
            {
                Sample.Add(value);
            }
        }
    }

    public bool TryReadNumber(ReadOnlySpan<char> text, out double value)
    {
        int? exponent = 0;
        if (kind == CellKind.Quantity)
        {
            int unitStart = NumberText.UnitStart(text);
            exponent = Units.Exponent(text[unitStart..].Trim(), Unit);
            text = text[..unitStart];
        }

        bool isNumber =
            NumberText.TryParse(text, DecimalMark, out value)
            || (
                (IsGrouped || text.Contains(DecimalMark) || !text.ContainsAny('.', ',', ' '))
                && NumberText.TryParseGrouped(text, DecimalMark, out value)
            );
        value = exponent is 0 or null ? value : Quantity.Shift(value, exponent.Value);
        return isNumber
            && exponent is not null
            && double.IsFinite(value)
            && Math.Abs(value) is not (NumberText.ScpiInfinity or NumberText.ScpiNaN);
    }
}
