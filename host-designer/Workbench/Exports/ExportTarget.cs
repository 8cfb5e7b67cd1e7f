using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Exports;
using NanoFilter.Formats.Exports.Libraries;

namespace NanoFilter.Workbench;

/// <summary>What a target is given.</summary>
/// <param name="Filter">The filter to export.</param>
/// <param name="Options">The user's choices.</param>
/// <param name="Work">The job's surroundings, which lead to nf.config.</param>
internal sealed record ExportRequest(Filter Filter, ExportOptions Options, Work Work)
{
    public string[] ChannelNames => BoardConfig.Of(Work).ChannelNames;

    public ClassName ClassNamed(string byDefault) => new(Options.ClassName ?? byDefault, Options.Namespace);
}

/// <summary>A consumer that a filter can be exported to.</summary>
internal sealed record ExportTarget(string Name, string Summary, Func<ExportRequest, Export> Create)
{
    public static IReadOnlyList<ExportTarget> All { get; } =
    [
        new("csharp", "C# compiled for nanoFramework's interpreter", request =>
            CSharpExport.Create(request.Filter, request.ClassNamed(ClassName.DefaultName), request.ChannelNames)
        )
        {
            TakesClass = true,
        },
        Runtime("runtime", "an image for the NanoFilter.Runtime package", withLibrary: false),
        Runtime("runtime-source", "the same, with that library as one source file", withLibrary: true),
        new("c", "C99 that gives the firmware's bits", request => CExport.Create(request.Filter, request.ChannelNames)),
        new("image", "the files of a board's flash, for nanoff", request =>
            ImageExport.Create(request.Filter, BoardConfig.Find(request.Work.Folder))
        ),
        Library("cmsis", DspLibrary.Cmsis),
        Library("esp-dsp", DspLibrary.EspDsp),
        new("scipy", "a Python module", request => SciPyExport.Create(request.Filter, request.ChannelNames))
        {
            TakesIdeal = true,
        },
        new("matlab", "a function for MATLAB or Octave", request =>
            MatlabExport.Create(request.Filter, request.ChannelNames)
        )
        {
            TakesIdeal = true,
        },
        new("csv", "a table of the coefficients", request => CsvExport.Create(request.Filter, request.ChannelNames))
        {
            TakesIdeal = true,
        },
    ];

    /// <summary>Whether a filter without integers will do.</summary>
    public bool TakesIdeal { get; init; }

    public bool TakesFormat { get; init; }

    public bool TakesClass { get; init; }

    /// <summary>The target of this name, which must take every option that is given.</summary>
    public static ExportTarget Named(string name, ExportOptions options)
    {
        ExportTarget target = Named(name);
        Control? ignored =
            options.Format is not null && !target.TakesFormat ? Control.Format
            : options.ClassName is not null && !target.TakesClass ? Control.Class
            : options.Namespace is not null && !target.TakesClass ? Control.Namespace
            : null;
        return ignored is null
            ? target
            : throw new InputException(
                $"The target {target.Name} has no choice of {ignored.Name}.",
                $"Leave out {ignored}."
            );
    }

    private static ExportTarget Named(string name) =>
        All.FirstOrDefault(target => Names.Fold(target.Name) == Names.Fold(name))
        ?? throw new InputException(
            $"There is no target \"{name}\".",
            Names.Suggestion(name, [.. All.Select(target => target.Name)], "\"")
                + $"The targets are {string.Join(", ", All.Select(target => target.Name))}."
        );

    private static ExportTarget Runtime(string name, string summary, bool withLibrary) =>
        new(name, summary, request =>
            RuntimeExport.Create(
                request.Filter,
                request.ClassNamed(RuntimeExport.DefaultClass),
                withLibrary,
                request.ChannelNames
            )
        )
        {
            TakesClass = true,
        };

    private static ExportTarget Library(string name, DspLibrary library) =>
        new(name, $"C for {library.Name}, judged under its arithmetic, with a self-test", request =>
            LibraryExport.Create(request.Filter, library, request.Options.Format, request.ChannelNames)
        )
        {
            TakesFormat = true,
        };
}
