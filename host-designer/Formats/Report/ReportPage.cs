namespace NanoFilter.Formats.Report;

/// <summary>A report as data. Every string in it is plain text.</summary>
/// <param name="Title">The filter's name.</param>
/// <param name="Subtitle">What kind of report it is, and of what.</param>
/// <param name="Verdict">The finding, in a sentence. It comes first.</param>
/// <param name="Passed">Null where there was nothing to meet.</param>
/// <param name="Sections">The rest, in order.</param>
internal sealed record ReportPage(
    string Title,
    string Subtitle,
    string Verdict,
    bool? Passed,
    IReadOnlyList<ReportSection> Sections
)
{
    public IEnumerable<Chart> Charts => Sections.SelectMany(section => section.Charts);
}

internal sealed record ReportSection(string Heading)
{
    public IReadOnlyList<ReportTable> Tables { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Chart> Charts { get; init; } = [];

    public bool IsEmpty => Tables.Count + Warnings.Count + Notes.Count + Charts.Count == 0;
}

/// <summary>With no headings, a list of figures: a label and its text in each row.</summary>
internal sealed record ReportTable(IReadOnlyList<string> Headings, IReadOnlyList<ReportRow> Rows);

/// <summary>A row of a table. Its last cell is coloured by <see cref="Passed"/>.</summary>
internal sealed record ReportRow(params IReadOnlyList<string> Cells)
{
    public bool? Passed { get; init; }
}
