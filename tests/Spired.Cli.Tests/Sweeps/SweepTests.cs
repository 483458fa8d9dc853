using System.Globalization;
using static Spired.Cli.Tests.Studies;

namespace Spired.Cli.Tests;

public sealed class SweepTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_row_is_what_spired_design_gives()
    {
        const string Shared = "test2 --alpha -0.1:0.3 --t2-s 0.5";
        Outcome outcome = Run(
            $"sweep {Shared} --grid 4x3 --um 7,10 --tf 12.3 --delta1 0.3 --method ogra,optimal --seed 5,6 --json -o @study").Succeeded();

        Assert.StartsWith("method,alpha_points,offset_points,um,tf,delta1,seed,shots,condition_number,noise_gain,seconds,",
            File.ReadAllText(scratch["study/results.csv"]));
        Assert.Equal(8, outcome.Json.GetProperty("done").GetInt32());
        Assert.All(["summary.json", "report.html", "figures/shots-against-k.pdf"],
            name => Assert.True(File.Exists(scratch[$"study/{name}"])));
        foreach (var row in Results(scratch["study"]))
        {
            var alone = Run($"design {Shared} --grid {row["alpha_points"]}x{row["offset_points"]} --um {row["um"]} --tf {row["tf"]} "
                + $"--delta1 {row["delta1"]} --method {row["method"]} --seed {row["seed"]} --json -o @alone.json").Succeeded().Json;
            Assert.Equal(File.ReadAllText(scratch["alone.json"]), File.ReadAllText(scratch[$"study/{row["design"]}"]));
            Assert.All(["shots", "condition_number", "noise_gain"],
                key => Assert.Equal(alone.GetProperty(key).GetDouble(), double.Parse(row[key], CultureInfo.InvariantCulture)));
        }
    }

    [Fact]
    public void Designs_for_real_samples_are_compared_by_their_misplaced_mass()
    {
        const string Lab = "--grid 3x3 --method optimal --lab --iterations 5";
        Assert.Contains("Misplaced mass", Run($"sweep {Lab} --shots 2,4 -o @study").Succeeded().Out);
        Run($"sweep {Lab} --shots 2,4 -o @study").Succeeded();

        Assert.True(File.Exists(scratch["study/figures/misplaced-mass-3x3.svg"]));
        Assert.All(Results(scratch["study"]), row => Assert.Equal(
            Run($"design {Lab} --shots {row["shots"]} --json -o @alone.json").Succeeded().Json.GetProperty("misplaced_mass").GetDouble(),
            double.Parse(row["misplaced_mass"], CultureInfo.InvariantCulture)));
    }

    [Fact]
    public void Order_threads_shards_and_a_study_file_change_nothing()
    {
        Run($"{Small} --threads 1 -o @straight").Succeeded();
        scratch.Write("study.toml", "tf = [16, 8, 8]\ngrid = [[5, 5], '3x4']\nmethod = ['optimal', 'random', 'ogra', 'gra']");

        Run("sweep @study.toml --threads 5 -o @file").Succeeded();
        int[] designed = [.. new[] { 3, 1, 2 }.Select(shard => Designed($"{Small} --shard {shard}/3 -o @shards"))];

        AssertSame(scratch["straight"], scratch["file"]);
        AssertSame(scratch["straight"], scratch["shards"]);
        Assert.Equal([5, 6, 5], designed);
        Assert.Equal(0, Designed("sweep @study.toml -o @straight"));
    }

    [Fact]
    public void Shots_and_segments_go_to_the_methods_that_take_them()
    {
        Run("sweep --grid 3x3 --method gra,random --shots 5,7 --segments 1,2 -o @study").Succeeded();

        Assert.Equal(["gra 9 1", "random 5 1", "random 5 2", "random 7 1", "random 7 2"],
            Results(scratch["study"]).Select(row => $"{row["method"]} {row["shots"]} {row["segments"]}"));
    }

    [Fact]
    public void A_flag_that_no_method_uses_draws_one_warning()
    {
        Outcome outcome = Run("sweep --grid 2x2 --tf 8,16 --method gra --tol1 1e-3 --json -o @study").Succeeded();

        Assert.Contains("--tol1", Assert.Single(outcome.Error.Split('\n'), line => line.StartsWith("warning", StringComparison.Ordinal)));
        Assert.Equal("option_ignored", outcome.Json.GetProperty("warning_codes").EnumerateArray().Single().GetString());
    }

    [Fact]
    public void Lab_units_take_lists_and_flags_override_a_files()
    {
        scratch.Write("problem.toml", "grid = [3, 2]\ntf = [1, 2, 3]\nseed = [1, 2]\noffset_hz = [-30, 30]");

        Run("sweep @problem.toml --max-duration-s 0.07,0.29 --seed 9 --method gra -o @study").Succeeded();

        Assert.Equal(["3 10 7 0.3 9", "3 10 29 0.3 9"],
            Results(scratch["study"]).Select(row => $"{row["alpha_points"]} {row["um"]} {row["tf"]} {row["delta1"]} {row["seed"]}"));
    }

    [Fact]
    public void Several_devices_share_a_study_and_give_the_results_of_one()
    {
        Pocl.Find();
        string Sweep(string flags) =>
            Tool.Run(Executable, Outcome.Words(scratch, $"sweep --grid 3x3 --tf 8,16,24 --method gra --backend opencl {flags}"),
            [("POCL_DEVICES", "pthread pthread")]).Error;

        Assert.Matches(" ([2-9]) device", Sweep("-o @shared"));
        Assert.Contains(" 1 device", Sweep("--device 0 -o @alone"));

        AssertSame(scratch["alone"], scratch["shared"]);
    }

    [Fact]
    public void A_merge_names_the_missing_cells()
    {
        Run("sweep --grid 3x3 --tf 8,16 --method gra --shard 1/2 -o @study").Succeeded();

        Outcome merge = Run("sweep --merge --json -o @study");

        const string Missing = "gra_3x3_um10_tf16_d0.2_seg1_seed1";
        Assert.Equal(1, merge.Code);
        Assert.Contains($"{Missing} is missing", merge.Error);
        Assert.Contains($"{Missing} is missing", File.ReadAllText(scratch["study/report.html"]));
        Assert.Equal(Missing, merge.Json.GetProperty("missing")[0].GetString());
        Assert.Single(Results(scratch["study"]));
    }

    [Fact]
    public void A_failed_cell_is_recorded_while_the_rest_go_on_and_is_tried_again()
    {
        Run($"{Small} -o @straight").Succeeded();
        Run($"{Small} --shard 16/16 -o @study").Succeeded();
        string obstacle = Directory.CreateDirectory(scratch["study/cells/gra_5x5_um10_tf8_d0.2_seg1_seed1/design.json"]).FullName;

        Outcome first = Run($"{Small} -o @study");

        Assert.Equal(1, first.Code);
        Assert.Contains("gra_5x5_um10_tf8_d0.2_seg1_seed1 failed", first.Error);
        Assert.Equal(15, Results(scratch["study"]).Count(row => row["status"] == "done"));
        Assert.Contains("This is a folder", Results(scratch["study"]).Single(row => row["status"] == "failed")["error"]);
        Assert.Contains("This is a folder", Run("sweep --merge -o @study").Error);
        Directory.Delete(obstacle);
        Assert.Equal(1, Designed($"{Small} -o @study"));
        AssertSame(scratch["straight"], scratch["study"]);
    }

    [Fact]
    public void A_cell_too_large_for_the_memory_fails_alone()
    {
        Outcome outcome = Run("sweep --grid 3x3 --method random --shots 5,2000000000 -o @study");

        Assert.Equal(1, outcome.Code);
        Assert.Equal(["done", "failed"], Results(scratch["study"]).Select(row => row["status"]));
        Assert.Contains("GB of memory", outcome.Error);
    }

    [Theory]
    [InlineData("--grid 3x3 --tf 8,24", "tf is 8, 16 there, and 8, 24 here")]
    [InlineData("--grid 3x3 --tf 8", "tf is")]
    [InlineData("--grid 3x3 --tf 8,16 --alpha 0:0.1", "alpha is")]
    [InlineData("--grid 3x3 --tf 8,16 --delta0 1", "offset_hz is")]
    [InlineData("--grid 3x3 --tf 8,16 --t2-s 1", "t2_s is unset there")]
    [InlineData("--grid 3x3 --tf 8,16 --tol2 0.1", "tol2 is")]
    [InlineData("test2 --grid 3x3 --tf 8,16 --shard 1/2", "bound is")]
    [InlineData("--grid 3x3 --tf 8,16 --seed 2 --merge", "seed is")]
    public void A_folder_that_holds_a_different_study_is_refused_and_kept(string flags, string cause)
    {
        string[] Content() => [.. Directory.GetFiles(scratch["study"], "*", SearchOption.AllDirectories).Order().Select(File.ReadAllText)];
        Run("sweep --grid 3x3 --tf 8,16 -o @study").Succeeded();
        string[] before = Content();

        Run($"sweep {flags} -o @study").Refused("different study", cause);

        Assert.Equal(before, Content());
    }

    [Theory]
    [InlineData("--grid 3x3,200x200", "the limit is 10,000")]
    [InlineData("--delta1 0.2,0", "empty")]
    [InlineData("--tf 8,nan", "--tf")]
    [InlineData("--method gra --segments 1,2", "single constant pulse")]
    [InlineData("--method random --shots 2000000000", "GB of memory")]
    [InlineData("--shard 0/2", "from 1 to N")]
    [InlineData("--shard 3/2", "from 1 to N")]
    [InlineData("--shard 1/2 --merge", "only one")]
    [InlineData("--partition main", "needs --slurm")]
    [InlineData("--merge", "holds no study")]
    [InlineData("--backend opencl --device 99", "back end")]
    [InlineData("@slurm.toml", "cannot stand in a file")]
    public void Nonsense_is_refused_before_any_work(string flags, string cause)
    {
        scratch.Write("slurm.toml", "slurm = true");

        Run($"sweep {flags} -o @study").Refused(cause);

        Assert.False(Path.Exists(scratch["study"]));
    }

    [Fact]
    public void Results_that_are_no_studys_are_not_overwritten()
    {
        scratch.Write("results.csv", "mine");

        Outcome.Of("sweep", "-o", scratch.Folder).Refused("results.csv", "different work");
    }

    [Fact]
    public void A_study_of_version_1_still_merges_and_a_newer_one_says_so()
    {
        const string Cell = """
            "method": "gra", "alpha_points": 2, "offset_points": 3, "um": 10, "tf": 16, "delta1": 0.2, "seed": 1,
            "shot_budget": null, "segments": 1
            """;
        const string Manifest = $$"""
            {"format": "spired-study", "version": 1, "command": "spired sweep", "settings": {"tf": "16"}, "cells": [{{{Cell}}}]}
            """;
        const string Folder = "cells/gra_2x3_um10_tf16_d0.2_seg1_seed1";
        Directory.CreateDirectory(scratch[Folder]);
        scratch.Write("study.json", Manifest);
        scratch.Write($"{Folder}/design.json", "{}");
        scratch.Write($"{Folder}/result.json", $$"""
            {{{Cell}}, "shots": 6, "condition_number": 12.5, "noise_gain": 1.5, "seconds": 0.01, "rank": 6, "noise_gain_limit": 1,
             "expected_error": null, "status": "done", "backend": "cpu", "design": "{{Folder}}/design.json",
             "error": null, "design_bytes": 2}
            """);

        Outcome.Of("sweep", "--merge", "-o", scratch.Folder).Succeeded();
        scratch.Write("study.json", Manifest.Replace("\"version\": 1", "\"version\": 2"));

        Assert.StartsWith("gra,2,3,10,16,0.2,1,6,12.5,1.5,0.01,", File.ReadAllLines(scratch["results.csv"])[1]);
        Outcome.Of("sweep", "--merge", "-o", scratch.Folder).Refused("newer Spired");
    }

    private Outcome Run(string line) => Outcome.Of(scratch, line);

    private int Designed(string line) => Run($"{line} --json").Succeeded().Json.GetProperty("designed_now").GetInt32();
}
