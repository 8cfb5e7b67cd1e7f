namespace NanoFilter.Compiler;

/// <summary>A stage that is run by the firmware's table-driven kernel for its kind.</summary>
internal sealed class TableCall : SaturatingStage
{
    private readonly string _name;
    private readonly StageTable _table;
    private readonly StagePlan _plan;

    public TableCall(LoopPass longestPass, string name, StagePlan plan)
        : base(longestPass, outputIsLong: false, canClip: false, plan.Stage.SampleBits)
    {
        (_name, _table, _plan) = (name, plan.Table, plan);
        longestPass.Locals.Object("TableStage", name, $"{_table.Coefficients}.CreateState()");
    }

    public override string Description => _table.Description;

    public override IEnumerable<string> Helpers => _table.Helpers;

    public override IEnumerable<string> Prime() => [$"{Level} = _{_name}.Prime((int){Level});"];

    public override void WriteIdle(LoopPass pass)
    {
        if (_table.WorksAhead)
        {
            int call = Price.Plain + Price.Call + Price.Light;
            pass.Add(
                $"{_name}.WorkAhead();",
                new IlWork(call + _plan.TablePrice.WorkAhead, 6, StackSlots: 1),
                call + _plan.TablePrice.WorkAhead * _plan.TablePrice.BusyTicks / _plan.Place.IdleTicks
            );
        }
    }

    protected override void Write(LoopPass pass, int phase, Expr[] inputs, Expr[] outputs)
    {
        TablePrice price = _plan.TablePrice;
        foreach ((Expr input, Expr output) in inputs.Zip(outputs))
        {
            Expr call = Expr.Call(_name, "Step", input.As(isLong: false), price.Step);
            IlWork work = call.Work + output.Work;
            pass.Add($"{output.Text} = {call.Text};", work, work.Instructions - price.Step + price.MeanStep);
            if (_plan.Stage.Factor > 1)
            {
                const int Test = Price.Light + Price.Plain + Price.BranchOnComparison;
                string[] gate = [$"if ({output.Text} == NoOutput) {pass.Skip}"];
                pass.AddGate(_plan.Stage.Factor, gate, new IlWork(Test, 12), Test + price.Skip - price.Step, Test);
            }
        }
    }
}
