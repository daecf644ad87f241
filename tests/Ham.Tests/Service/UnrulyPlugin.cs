namespace Ham.Tests;

/// <summary>
/// Estimators that wait for the test's word instead of the clock, so that a test knows what is running when it strikes.
/// <c>quick</c> returns at once, <c>held</c> once released or told to stop, <c>stubborn</c> never, and <c>fatal</c> kills its process.
/// <c>pondering</c> holds up planning until released.
/// </summary>
internal sealed class UnrulyPlugin(Scratch scratch)
{
    public static string Study(int quick = 0, int held = 0)
    {
        var estimators = Enumerable.Range(0, quick + held).Select(i => $"{{name: {(i < quick ? "quick" : "held")}, label: e{i}}}");
        return $"{{data: prices.csv, models: [chartist], estimators: [{string.Join(", ", estimators)}], diagnostics: [dickey-fuller]}}";
    }

    public bool IsPondering => File.Exists(scratch["pondering"]);

    /// <summary>Lets every <c>held</c> task finish, now and later.</summary>
    public void Release() => scratch.Write("release", "");

    /// <summary>Lets one <c>fatal</c> task kill its process.</summary>
    public void AllowOneDeath() => scratch.Write("death", "");

    /// <summary>Builds the plugin and gives the flags that load it. Its fits report <paramref name="version"/> as their statistic.</summary>
    public string[] Flags(int version = 1) => ["--plugins", PluginSource.Compile(scratch[$"plugin{version}/Unruly.dll"], $$"""
        using System.IO;
        public class Quick : IEstimator
        {
            public virtual string Name => "quick";
            public Estimate Estimate(EstimationProblem problem, WorkContext context)
            {
                context.Report(0.25);
                while (!MayEnd(context)) System.Threading.Thread.Sleep(10);
                context.Cancellation.ThrowIfCancellationRequested();
                return new() { Values = [0.01, context.Random("tau").NextUniform()], Test = new("V", {{version}}, 0, null) };
            }
            protected virtual bool MayEnd(WorkContext context) => true;
        }
        public class Held : Quick
        {
            public override string Name => "held";
            protected override bool MayEnd(WorkContext context) => File.Exists(@"{{scratch["release"]}}") || context.Cancellation.IsCancellationRequested;
        }
        public class Pondering : Quick, IEstimator
        {
            public override string Name => "pondering";
            public string Refuse(EstimationProblem problem)
            {
                File.WriteAllText(@"{{scratch["pondering"]}}", "");
                while (!File.Exists(@"{{scratch["release"]}}")) System.Threading.Thread.Sleep(10);
                return null;
            }
        }
        public class Stubborn : Quick
        {
            public override string Name => "stubborn";
            protected override bool MayEnd(WorkContext context) => false;
        }
        public class Fatal : Quick
        {
            public override string Name => "fatal";
            protected override bool MayEnd(WorkContext context)
            {
                if (File.Exists(@"{{scratch["death"]}}"))
                {
                    File.Delete(@"{{scratch["death"]}}");
                    System.Diagnostics.Process.GetCurrentProcess().Kill();
                }
                return false;
            }
        }
        """)];
}
