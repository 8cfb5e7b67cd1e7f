namespace NanoFilter.Design;

/// <summary>Counts the work of one design across all its searches, so that each can be given a share.</summary>
/// <remarks>
/// Work is reckoned from sizes and iteration counts, in units that take a desktop about a second. Load and clock
/// therefore cannot change a result.
/// </remarks>
internal sealed class WorkMeter
{
    private double _end = double.PositiveInfinity;

    public double Done { get; private set; }

    /// <summary>What the tightest open allowance has left. It is negative once that is overdrawn.</summary>
    public double Left => _end - Done;

    public void Add(double work) => Done += work;

    /// <summary>Allows at most so much more work, until the result is disposed.</summary>
    public Allowance Allow(double work)
    {
        var allowance = new Allowance(this, _end);
        _end = Math.Min(_end, Done + work);
        return allowance;
    }

    internal readonly struct Allowance(WorkMeter meter, double outerEnd) : IDisposable
    {
        public void Dispose() => meter._end = outerEnd;
    }
}
