namespace NanoFilter.Design;

/// <summary>
/// Bounds a length search by the work that it has done, so that load and clock cannot change its result.
/// </summary>
/// <remarks>The units are those of <see cref="WorkMeter"/>, whose allowance binds it too.</remarks>
internal sealed class WorkBudget
{
    private const double BeforeAnyResult = 6;
    private const double InAll = 16;

    public double Done { get; private set; }

    /// <summary>
    /// Whether a filter has been found. More work is then allowed, since it goes to shortening a result and not to a
    /// likely failure.
    /// </summary>
    public bool HasResult { get; set; }

    public bool IsSpent => Done > (HasResult ? InAll : BeforeAnyResult) || SearchScope.IsOutOfWork;

    public void Add(double work)
    {
        Done += work;
        SearchScope.Work.Add(work);
    }
}
