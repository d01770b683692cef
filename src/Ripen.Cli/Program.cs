using Ripen.Cli;

HugePages.Request();
Rehearsal.Start(args);
using var terminal = Terminal.OfProcess();
return CommandLine.Run(args, terminal);
