using System.Collections.Immutable;

namespace NanoFilter.Design.Specs;

/// <summary>A list that equals any other with the same items. The default is empty.</summary>
internal readonly record struct ValueList<T>(ImmutableArray<T> Items)
    where T : IEquatable<T>
{
    public ImmutableArray<T> Items { get => field.IsDefault ? [] : field; } = Items;

    public bool Equals(ValueList<T> other) => Items.AsSpan().SequenceEqual(other.Items.AsSpan());

    public override int GetHashCode() => Items.Aggregate(0, HashCode.Combine);
}
