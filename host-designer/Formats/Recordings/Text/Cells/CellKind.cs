namespace NanoFilter.Formats.Recordings;

/// <summary>What a cell holds. The values are letters, so that a row's shape can be a string.</summary>
internal enum CellKind
{
    Empty = '_',
    Text = 'T',
    Number = 'N',

    /// <summary>A number with its unit.</summary>
    Quantity = 'Q',

    /// <summary>A date, a time of day, or both.</summary>
    Timestamp = 'S',
}

internal static class CellKinds
{
    public static CellKind Of(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty)
        {
            return CellKind.Empty;
        }

        int unitStart = NumberText.UnitStart(cell);
        return (NumberText.Guess(cell) ?? NumberText.OverRange(cell)) is not null ? CellKind.Number
            : Timestamp.TryParse(cell, out _) ? CellKind.Timestamp
            : NumberText.Guess(cell[..unitStart]) is not null && Units.IsUnit(cell[unitStart..].Trim().ToString())
                ? CellKind.Quantity
            : CellKind.Text;
    }

    public static bool IsValue(this CellKind kind) => kind is not (CellKind.Empty or CellKind.Text);

    /// <summary>
    /// Whether the cell was meant as a value, even if it is not one: 1.2.3, NaN, #DIV/0!, but not "25 samples".
    /// </summary>
    public static bool IsMeantAsValue(string cell) =>
        Of(cell) is CellKind.Number or CellKind.Timestamp
        || IsHole(cell)
        || cell.TrimStart('-', '+').ToUpperInvariant() is "OVF"
        || cell is ['#', .., '!' or '?']
        || (cell.TrimStart('-', '+', '.') is [>= '0' and <= '9', ..] && cell.Count(char.IsLetter) < 2);

    public static bool IsMissing(ReadOnlySpan<char> cell) => cell.IsEmpty || IsHole(cell.ToString());

    /// <summary>Whether the cell says that there is no value.</summary>
    public static bool IsHole(string cell) =>
        cell.TrimStart('-', '+').ToUpperInvariant() is "NAN" or "NA" or "N/A" or "#N/A" or "NULL" or "NONE"
        || NumberText.Guess(cell) == NumberText.ScpiNaN;
}
