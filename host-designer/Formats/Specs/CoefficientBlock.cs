namespace NanoFilter.Formats.Specs;

/// <summary>The rows of numbers that follow one label in a coefficient file.</summary>
internal sealed class CoefficientBlock(string label)
{
    private readonly List<List<double>> _rows = [];
    private int _row;
    private bool _isRowOpen;

    public string Label => label;

    public bool IsSections => label == "sos";

    /// <summary>MATLAB prints a common factor above very small or large values.</summary>
    public double Factor { get; set; } = 1;

    public double[][] Rows => [.. _rows.Select(row => row.ToArray())];

    public double[] Values => [.. _rows.SelectMany(row => row)];

    public void Add(double value)
    {
        if (_row == _rows.Count)
        {
            _rows.Add([]);
        }

        _rows[_row].Add(value * Factor);
        _isRowOpen = true;
    }

    public void EndRow() => (_row, _isRowOpen) = (_isRowOpen ? _row + 1 : _row, false);

    /// <summary>MATLAB prints a wide matrix in groups of columns, each starting again from the first row.</summary>
    public void StartColumns() => (_row, _isRowOpen) = (0, false);
}
