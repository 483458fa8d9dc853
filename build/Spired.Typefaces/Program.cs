// Writes weights of the Inter typeface to the files that the arguments name, asking Avalonia's asset loader for each.
using System.Reflection;
using Avalonia.Platform;

var assets = new StandardAssetLoader(Assembly.Load("Avalonia.Fonts.Inter"));
foreach (string path in args)
{
    using Stream typeface = assets.Open(new Uri($"avares://Avalonia.Fonts.Inter/Assets/{Path.GetFileName(path)}"));
    using (FileStream file = File.Create(path + ".tmp"))
        typeface.CopyTo(file);
    File.Move(path + ".tmp", path, overwrite: true);
}
