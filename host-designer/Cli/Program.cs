using NanoFilter.Cli;

if (args is ["run", ..])
{
    Rehearsal.Start();
}

return Tool.Run(args, Terminal.OfProcess());
