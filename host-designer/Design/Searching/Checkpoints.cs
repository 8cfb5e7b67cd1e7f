namespace NanoFilter.Design;

/// <summary>Ways to pass a <see cref="SearchScope.Checkpoint()"/> inside work that has no loop of ours.</summary>
internal static class Checkpoints
{
    /// <summary>The same items, with a checkpoint before each.</summary>
    public static IEnumerable<T> Checkpointed<T>(this IEnumerable<T> items)
    {
        foreach (T item in items)
        {
            SearchScope.Checkpoint();
            yield return item;
        }
    }
}
