using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

/// <summary>What a command owes its user while it works: progress, an ear for Ctrl-C, and the result whatever the disk does.</summary>
public sealed class LongCommandTests : ServiceTests
{
    [Theory]
    [InlineData("estimators: [nls]", "chartist by nls")]
    [InlineData("estimators: [{name: gmm, weighting: two-step}]", "chartist by gmm")]
    [InlineData("estimators: [nls], diagnostics: [ranking]", "ranking")]
    [InlineData("estimators: [nls], diagnostics: [dynamics]", "dynamics")]
    public void Progress_moves_in_small_steps(string work, string title)
    {
        var plan = Studies.Plan($"{{models: [chartist], {work}}}", Files.SimulatedMarket);
        var shares = new ConcurrentQueue<(string Title, double Share)>();

        new StudyRunner(NullLogger<StudyRunner>.Instance)
            .Run(plan, 1, (_, _) => { }, CancellationToken.None, onProgress: (task, share) => shares.Enqueue((task.Title, share)));

        var told = shares.Where(told => told.Title.StartsWith(title, StringComparison.Ordinal)).Select(told => told.Share).Prepend(0).ToList();
        Assert.InRange(told[^1], 0.7, 1 + 1e-12);
        Assert.All(told.Zip(told.Skip(1)), step => Assert.InRange(step.Second - step.First, -1e-12, 0.2));
    }

    [Theory]
    [InlineData("models check stuck", "")]
    [InlineData("dynamics --model stuck --progress", "progress:")]
    public void An_interrupt_ends_a_command_whatever_the_model_is_doing(string words, string shown)
    {
        var plugin = PluginSource.Compile(Scratch["plugin/Stuck.dll"], """
            public class Stuck : IReturnModel, ISkeletonModel
            {
                public string Name => "stuck";
                public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("a", 0, 1)];
                public IReturnFunction CreateReturns(Sample sample, OptionValues options) => Never<IReturnFunction>();
                public ISkeleton CreateSkeleton(SkeletonRequest request) => Never<ISkeleton>();
                private static T Never<T>()
                {
                    Console.Error.WriteLine("now stuck");
                    while (true) System.Threading.Thread.Sleep(100);
                }
            }
            """);
        using var command = Command.StartHam([.. words.Split(' '), "--plugins", plugin]);
        Command.WaitUntil(() => command.ErrorSoFar.Contains("now stuck") && command.ErrorSoFar.Contains(shown), "the work to begin", seconds: 60);

        command.Signal("TERM");

        Command.WaitUntil(() => command.HasExited, "the command to end", seconds: 30);
        Assert.Contains("Interrupted", command.Wait().Expect(130).Error);
    }

    [Fact]
    public void A_folder_that_cannot_be_written_is_refused_before_the_work_and_one_that_fills_does_not_hide_the_result()
    {
        using var disk = new SmallDisk(Scratch["disk"]);
        string[] fit = ["fit", Files.SimulatedMarket, "--model", "chartist", "--estimator", "nls", "--out", disk.Folder];
        string[] dynamics = ["dynamics", "--model", "chartist", "--out", disk.Folder];

        disk.Fill(bytesLeft: 4096);
        foreach (var late in new[] { fit, dynamics }.Select(command => disk.Ham(command).Expect(2)))
        {
            Assert.Contains("the disk is full", late.Error);
            Assert.Contains("tau", late.Output);
        }

        disk.Free();
        disk.Fill();
        Assert.Contains("nothing was computed: the disk is full", disk.Ham(fit).Expect(2).Error);
        disk.MakeReadOnly();
        Assert.Contains("nothing was computed: the disk is read-only", disk.Ham(dynamics).Expect(2).Error);
    }
}
