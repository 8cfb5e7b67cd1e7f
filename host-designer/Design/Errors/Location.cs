namespace NanoFilter.Design;

/// <summary>A place in a user's file. Lines count from 1; 0 means the file as a whole.</summary>
internal sealed record Location(string File, long Line = 0)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}
