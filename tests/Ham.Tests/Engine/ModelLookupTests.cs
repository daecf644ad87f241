using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

/// <summary>How a study finds its model files, and whose component a name stands for.</summary>
public sealed class ModelLookupTests : IDisposable
{
    private const string Reverting = """
        parameter α in [0, 1] typical 0.1
        parameter sigma in [0.001, 1] typical 0.03
        constant k = 1
        r ~ normal(α * k * (fundamental[t-1] - p[t-1]), sigma)
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void A_file_is_read_relative_to_the_study_in_any_form_of_Unicode(string encodingName, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        scratch.Write("sub/my.ham", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Reverting)]);

        var entry = Load("sub/my.ham").Samples[0].Models.Single();

        Assert.Equal(("my", Reverting), (entry.Label, entry.Source!.Text));
        Assert.Equal(["α", "sigma"], entry.Model.Parameters.Select(parameter => parameter.Name));
    }

    [Fact]
    public void The_recorded_study_gives_the_same_fits_without_the_file()
    {
        var file = scratch.Write("my.ham", Reverting);
        var first = Studies.Run(Plan(Load("{name: my.ham, k: 2, bounds: {α: [0, 0.5]}}, random-walk")));
        File.Delete(file);

        var second = Studies.Run(first.Provenance.Study.ToJsonString());

        static string Fits(StudyResults results) =>
            string.Concat(results.Fits.Select(fit => JsonSerializer.Serialize(fit.Parameters.Select(parameter => parameter.Estimate))));
        Assert.All(first.Fits, fit => Assert.Equal(FitStatus.Ok, fit.Status));
        Assert.Equal(Fits(first), Fits(second));
        Assert.Equal(first.Provenance.Study.ToJsonString(), second.Provenance.Study.ToJsonString());
        Assert.Contains(Studies.Catalog.Languages[0].Plugin.Name, first.Provenance.Plugins.Select(plugin => plugin.Name));
    }

    [Fact]
    public void An_edit_to_a_file_changes_the_resume_key()
    {
        string Key(string text)
        {
            scratch.Write("my.ham", text);
            return Plan(Load("my.ham")).Fingerprint;
        }

        Assert.Equal(Key(Reverting), Key(Reverting));
        Assert.NotEqual(Key(Reverting), Key(Reverting.Replace("p[t-1]", "p[t-2]")));
    }

    [Fact]
    public void The_mistakes_of_files_sources_and_the_study_come_together()
    {
        scratch.Write("bad.ham", "parameter a in [0, 1]\nr = a * nowhere\n");
        scratch.Write("latin.ham", [.. "r = 0\n# caf"u8, 0xE9, (byte)'\n']);

        var message = Assert.Throws<HamException>(() => Load("bad.ham, latin.ham, gone.ham, {name: mine, source: 'r = nothing'}, bmh")).Message;

        Assert.Contains("bad.ham:2:9:", message);
        Assert.Contains("latin.ham:2:6: the encoding", message);
        Assert.Contains("there is no model file 'gone.ham'", message);
        Assert.Contains("mine.ham:1:5:", message);
        Assert.Contains("Did you mean 'bhm'?", message);
    }

    [Fact]
    public void A_binder_without_files_reads_none()
    {
        var path = scratch.Write("my.ham", Reverting);

        Assert.Contains("there is no model file", Assert.Throws<HamException>(() => Studies.Model($"'{path}'")).Message);
        Assert.Contains("there is no model", Assert.Throws<HamException>(() => Studies.Model($"'{path[..^4]}'")).Message);
    }

    [Fact]
    public void Names_that_differ_only_in_case_or_underscores_stay_apart()
    {
        scratch.Write("my.ham", """
            parameter a in [0, 9]
            parameter A in [0, 9]
            parameter b_1 in [0, 9]
            parameter b1 in [0, 9]
            constant k = 1
            constant K = 1
            r = a * r[t-1] + A * r[t-2] + k * b_1 * r[t-3] + K * b1 * r[t-4]
            """);

        var entry = Load("{name: my.ham, K: 6, k: 5, fix: {A: 2}, at: {b1: 4, b_1: 3, a: 1}}").Samples[0].Models[0];

        Assert.Equal([1, 2, 3, 4], entry.Model.Expand([.. entry.At!]));
        Assert.Equal((5, 6), (entry.Model.Options.Number("k"), entry.Model.Options.Number("K")));
        Assert.Contains("could be b_1 or b1", Assert.Throws<HamException>(() => Load("{name: my.ham, fix: {B1: 2}}")).Message);
    }

    [Theory]
    [InlineData("bhm")]
    [InlineData("full")]
    public void A_file_beside_the_study_replaces_a_shipped_model(string name)
    {
        scratch.Write($"{name}.ham", Reverting);

        var study = Load(name);

        Assert.Equal(Reverting, study.Samples[0].Models[0].Source!.Text);
        Assert.Contains($"in place of the shipped model '{name}'", Assert.Single(study.Notes));
    }

    [Fact]
    public void Files_in_a_plugin_folder_join_the_catalogue_and_its_build()
    {
        scratch.Write("mine/bhm.ham", Reverting);
        scratch.Write("mine/broken.ham", "r = nothing");

        var catalog = Studies.Catalog.With([scratch["mine"]], NullLoggerFactory.Instance);

        Assert.Empty(catalog.Problems);
        Assert.Contains("in place of the shipped model 'bhm'", Assert.Single(catalog.Notes));
        Assert.Equal(Reverting, Studies.Model("bhm", catalog).Source!.Text);
        Assert.StartsWith("broken.ham:1:5:", Assert.Single(catalog.BrokenModelFiles).Cause);
        Assert.NotEqual(Studies.Catalog.Build, catalog.Build);
    }

    [Fact]
    public void The_released_plugin_replaces_the_shipped_model_of_its_name()
    {
        var released = Path.Combine(Files.Root, "tests", "released", "plugin", "Released.dll");
        var catalog = Studies.Catalog.With([scratch.Write("Released.dll", File.ReadAllBytes(released))], NullLoggerFactory.Instance);

        Assert.NotNull(Studies.Model("brock-hommes").Source);
        Assert.Equal("Released", catalog.PluginOf(Studies.Model("brock-hommes", catalog).Model.Model).Name);
        Assert.Contains("in place of the shipped model 'brock-hommes'", Assert.Single(catalog.Notes));
        Assert.Single(catalog.Entries, entry => entry.Name == "brock-hommes");
    }

    [Fact]
    public void An_estimator_of_the_user_replaces_a_shipped_one()
    {
        var own = new OwnEstimator();

        var catalog = Studies.With(own);

        Assert.Empty(catalog.Problems);
        Assert.Same(own, Studies.Bind("{models: [full], estimators: [nls]}", catalog: catalog).Samples[0].Estimators[0].Estimator);
        Assert.Contains("in place of the shipped estimator 'nls'", Assert.Single(catalog.Notes));
    }

    [Fact]
    public void A_plugin_keeps_an_option_named_source() =>
        Assert.Equal("b", Studies.Model("{name: sourced, source: b}", Studies.With(new SourcedModel())).Model.Options.Choice("source"));

    [Fact]
    public void Every_shipped_file_compiles_to_a_model_of_its_own_name()
    {
        var shipped = Directory.GetFiles(Path.Combine(Files.Root, "models"), "*.ham").Select(Path.GetFileNameWithoutExtension);

        var compiled = Studies.Catalog.Entries.Where(entry => entry.File is not null).Select(entry => entry.Component.Name);

        Assert.Equal(shipped.Order(), compiled.Order());
    }

    private static StudyPlan Plan(Study study) => new(study, DataReader.Read(study.DataToRead()), Studies.Catalog);

    private Study Load(string models) => StudyFile.Load(
        scratch.Write("study.yaml", $"{{models: [{models}], estimators: [{{name: nls, starts: 2}}]}}"), Studies.Catalog, Files.SimulatedMarket);

    private sealed class OwnEstimator : IEstimator
    {
        public string Name => "nls";

        public Estimate Estimate(EstimationProblem problem, WorkContext context) => new() { Status = FitStatus.Failed };
    }

    private sealed class SourcedModel : IModel
    {
        public string Name => "sourced";

        public IReadOnlyList<OptionSpec> Options => [OptionSpec.Choice("source", ["a", "b"], "")];

        public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("a", 0, 1)];
    }
}
