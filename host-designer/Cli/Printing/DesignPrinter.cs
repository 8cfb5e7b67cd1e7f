using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Cli.Printing;

/// <summary>Prints what was asked against what was achieved, and what it costs.</summary>
internal static class DesignPrinter
{
    public static void Print(Filter filter, Terminal terminal)
    {
        terminal.Out.WriteLine($"{filter.Name}, {filter.RateHz} Hz");
        foreach ((int index, Stage stage) in filter.Stages.Index())
        {
            terminal.Out.WriteLine($"\nStage {index + 1}: {Describe(stage)}");
            if (stage.Spec is { } spec && Judge.Of(new Target(spec, filter.RateHz), stage).Checks is [_, ..] checks)
            {
                terminal.WriteTable(
                    ["", "asked", "achieved"],
                    checks.Select(c => new[] { c.Name, c.AskedText, c.AchievedText })
                );
            }

            foreach (string note in stage.Notes)
            {
                terminal.Out.WriteLine(note);
            }
        }

        if (filter.IsQuantized)
        {
            PrintCost(filter, terminal);
        }
    }

    /// <summary>"lowpass, equiripple, 47 taps, shift 17".</summary>
    public static string Describe(Stage stage) =>
        string.Join(
            ", ",
            new[]
            {
                stage.Spec is { } spec ? Names.Of(spec.Type) : stage.Method,
                stage.Method,
                stage.SizeText,
                stage switch
                {
                    { IsQuantized: false } => "floating point",
                    FirStage fir => $"shift {fir.Shift}",
                    _ => $"{((IirStage)stage).Bits}-bit coefficients",
                },
            }.Distinct()
        );

    public static void PrintCost(Filter filter, Terminal terminal)
    {
        var cost = CostModel.Of(filter);
        BoardSpeed speed = Calibration.Find(terminal.Folder, terminal);
        terminal.Out.WriteLine($"\n{cost.Rates(speed)}");
        if (cost.RateWarning(filter.RateHz, speed) is { } warning)
        {
            terminal.Warn(warning);
        }
    }
}
