using System.CommandLine;
using System.Text;
using Spired.Cli;

const int EndedBySigterm = 143;

if (OperatingSystem.IsWindows())
    Console.OutputEncoding = new UTF8Encoding(false);
var terminal = new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected);

// System.CommandLine turns Ctrl-C and a scheduler's SIGTERM into cancellation, so that a command can save what it has. Files are
// written whole or not at all, so one that is slow to notice can be ended anywhere.
var program = new Command("spired");
program.SetAction((_, interrupt) => Task.Run(() => Application.Run(args, terminal, interrupt), CancellationToken.None));
var patience = new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromSeconds(3) };
int code = program.Parse([]).InvokeAsync(patience).GetAwaiter().GetResult();
return code == EndedBySigterm ? Application.Interrupted : code;
