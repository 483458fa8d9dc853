using System.Text;
using Spired.Cli;

Rehearsal.Start(args);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = new UTF8Encoding(false);
using var interrupt = new Interrupt();
return Application.Run(args, new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected), interrupt.Token);
