using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Tracks missing values. A channel may start late and end early, but not resume.</summary>
/// <param name="fields">Where the chosen channels stand among a row's values.</param>
internal sealed class MissingValues(int[] fields)
{
    private readonly bool[] _hasStarted = new bool[fields.Length];
    private readonly InputException?[] _ifItResumes = new InputException?[fields.Length];
    private bool _areAllRunning;

    public bool HasAnyStarted { get; private set; }

    public bool AreAllMissing(double[] values) => Array.TrueForAll(fields, field => double.IsNaN(values[field]));

    /// <summary>The first field whose channel had a value in the row before and has none in this, or −1.</summary>
    public int FirstToEnd(double[] values)
    {
        for (int i = 0; i < fields.Length; i++)
        {
            if (Ends(i, values))
            {
                return fields[i];
            }
        }

        return -1;
    }

    /// <summary>Takes a row. A value after a hole throws the error that was made for the hole.</summary>
    public void Add(double[] values, bool isWhole, Func<int, InputException> faultOfField)
    {
        if (isWhole && _areAllRunning)
        {
            return;
        }

        for (int i = 0; i < fields.Length; i++)
        {
            if (Ends(i, values))
            {
                _ifItResumes[i] = faultOfField(fields[i]);
            }
            else if (!double.IsNaN(values[fields[i]]))
            {
                HasAnyStarted = _hasStarted[i] = _ifItResumes[i] is { } fault ? throw fault : true;
            }
        }

        _areAllRunning = isWhole;
    }

    private bool Ends(int i, double[] values) =>
        _hasStarted[i] && _ifItResumes[i] is null && double.IsNaN(values[fields[i]]);
}
