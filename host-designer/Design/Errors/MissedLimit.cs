namespace NanoFilter.Design;

/// <summary>A key of a spec whose limit was not reached, and by how much.</summary>
internal sealed record MissedLimit(string Key, string Text);
