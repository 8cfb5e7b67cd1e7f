namespace NanoFilter.Compiler;

/// <summary>The code for one sample in the stages from the first decimator on.</summary>
/// <remarks>
/// The stages come first, in order. A decimator with no output jumps past them, into a row of what each stage does on
/// an idle tick, at the place where the stages after it begin.
/// </remarks>
internal sealed class DecimatedTail(KernelShape shape, IReadOnlyList<(StageCode Code, int Factor)> stages)
{
    /// <summary>Adds the code to a pass, priced by its worst-case tick and by its mean.</summary>
    public void Write(LoopPass pass, int phase, Expr input)
    {
        (LoopPass kept, LoopPass idle) = (pass.NewPart(), pass.NewPart());
        Expr[] sample = [input];

        // The share of the ticks that reach a stage, and the worst-case time of those that stop short of it.
        double share = 1;
        int worstIdle = 0;
        foreach ((int i, (StageCode code, int factor)) in stages.Index())
        {
            LoopPass ahead = pass.NewPart();
            code.WriteIdle(ahead);
            idle.Add(ahead.Lines, ahead.Work, (1 - share) * ahead.MeanInstructions);
            worstIdle += ahead.Work.Instructions;

            string label = $"idle{phase}_{i}";
            LoopPass part = pass.NewPart(skip: $"goto {label};");
            sample = code.Write(part, phase: 0, sample);
            if (factor > 1)
            {
                idle.Add($"{label}: ;");
                worstIdle = Math.Max(worstIdle, kept.Work.Instructions + part.SkipInstructions);
            }

            kept.Add(part.Lines, part.Work, share * part.MeanInstructions);
            share /= factor;
        }

        (LoopPass output, LoopPass none) = (pass.NewPart(), pass.NewPart());
        shape.Write(output, phase, sample[0]);
        shape.WriteNothing(none);
        if (shape is { IsStep: false, WorksOnBlocks: false })
        {
            output.Add($"goto done{phase};", IlWork.Jump);
            none.Add($"done{phase}: ;");
        }

        kept.Add(output.Lines, output.Work, share * output.MeanInstructions);
        idle.Add(none.Lines, none.Work, (1 - share) * none.MeanInstructions);
        pass.Add(
            [.. kept.Lines, .. idle.Lines],
            (kept.Work + idle.Work) with
            {
                Instructions = Math.Max(kept.Work.Instructions, worstIdle + none.Work.Instructions),
            },
            kept.MeanInstructions + idle.MeanInstructions
        );
    }
}
