using NanoFilter.Cli;

return Tool.Run(args, Terminal.OfProcess());
