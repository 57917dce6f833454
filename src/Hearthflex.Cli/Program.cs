using System.Runtime;
using Hearthflex.Cli;

// Only the server needs short pauses, and it asks for them.
GCSettings.LatencyMode = GCLatencyMode.Batch;

using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    // The first Ctrl-C lets the command roll back and tidy up; a second ends the process.
    press.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};
return App.Run(args, Console.Out, Console.Error, interrupt.Token);
