using System.Text;
using System.Text.Json;
using Json.Schema;

namespace Ham.Tests;

public sealed class StudyFileTests : IDisposable
{
    private const string Plain = "data: {file: prices.csv}\nsamples:\n  - {name: a, from: 1991-01}\nmodels: [{name: full, noise: true}]\nestimators: [xmm]\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_study_reads_the_same_however_it_was_saved()
    {
        string Resolve(byte[] content) => ResolvedStudy.ToJson(StudyFile.Load(scratch.Write("study.yaml", content), Studies.Catalog)).ToJsonString();
        byte[][] forms =
        [
            [.. Encoding.UTF8.GetPreamble(), .. Encoding.UTF8.GetBytes(Plain.Replace("\n", "\r\n"))],
            [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(Plain)],
            Encoding.BigEndianUnicode.GetBytes(Plain),
            Encoding.UTF8.GetBytes("---\nData: prices.csv\nSAMPLES: {Name: a, From:\u00A01991-1}\nModels: {name: FULL, Noise: Yes}\nestimators: XMM\n---\n"),
            Encoding.UTF8.GetBytes("$schema: ham.json\ndata: prices.csv\nsamples: {name: a, from: 1991-01, to: null}\nmodels: {<<: [{name: full}, {noise: true}]}\nestimators: {name: xmm, starts: 100.0, adaptive-starts: Yes}\ndiagnostics:\n"),
        ];

        Assert.All(forms, form => Assert.Equal(Resolve(Encoding.UTF8.GetBytes(Plain)), Resolve(form)));
    }

    [Theory]
    [InlineData("data:\n  price: #3\n", "line 2: YAML takes # for the start of a comment")]
    [InlineData("data: {file: a.csv, price: #3}\nmodels: full", "starts with % or # needs quotes")]
    [InlineData("data:\n  date-format: %Y-%m\n", "line 2: this is not valid YAML")]
    [InlineData("data: \"C:\\Users\\a.csv\"", "use single quotes")]
    [InlineData("title: \"\\UFFFFFFFF\"", "not valid YAML")]
    [InlineData("data: a.csv\nmodels: [full, chartist\nestimators: xmm\n", "Is the [ on line 2 closed?")]
    [InlineData("data: a.csv\nmodels: [full\nestimators: [xmm]\n", "closed")]
    [InlineData("data: {file: a.csv, dividend: null}", "'dividend' has no value")]
    [InlineData("models: {name: full, fix: {alpha: }}", "'alpha' has no value")]
    [InlineData("data: {file: a.csv, second-sheet: b}", "second-sheet has no effect")]
    public void A_value_that_YAML_would_lose_is_named(string yaml, string cause) =>
        Assert.Contains(cause, Assert.Throws<HamException>(() => StudyFile.Load(scratch.Write("study.yaml", yaml), Studies.Catalog)).Message);

    [Fact]
    public void Each_limit_gives_a_clear_refusal()
    {
        static string Refusal(string yaml) => Assert.Throws<HamException>(() => StudyFile.Parse(Encoding.UTF8.GetBytes(yaml), "study.yaml")).Message;
        static string Many(int count, Func<int, string> item) => string.Join(", ", Enumerable.Range(0, count).Select(item));
        var aliases = "a0: &a0 x\n" + string.Concat(Enumerable.Range(1, 12).Select(level => $"a{level}: &a{level} [{Many(9, _ => $"*a{level - 1}")}]\n"));
        var tasks = $"{{samples: [{Many(400, i => $"{{name: s{i}}}")}], models: [{Many(400, i => $"{{name: full, label: m{i}}}")}], estimators: [xmm]}}";

        Assert.Contains("limit of 32 levels", Refusal(new string('[', 500_000)));
        Assert.Contains("limit of 200,000 values", Refusal(aliases));
        Assert.Contains("no finished anchor", Refusal("a: &loop [*loop]"));
        Assert.Contains("limit of 1 MB", Refusal(new string('#', 2 << 20)));
        Assert.Contains("limit of 100,000", Assert.Throws<HamException>(() => Studies.Plan(tasks)).Message);
    }

    [Fact]
    public void The_schema_accepts_every_shipped_study_and_rejects_a_wrong_option()
    {
        var schema = JsonSchema.FromText(InProcess.Ham("schema").Expect(0).Output);
        bool IsValid(string json) => schema.Evaluate(JsonDocument.Parse(json).RootElement).IsValid;
        var studies = Directory.GetFiles(Path.Combine(Files.Root, "examples"), "*.yaml").Append(Path.Combine(Files.Root, "studies", "shi-zheng-2018", "study.yaml"));

        Assert.All(studies, path => Assert.True(IsValid(ResolvedStudy.ToJson(StudyFile.Load(path, Studies.Catalog)).ToJsonString())));
        Assert.True(IsValid("""{"data": "a.csv", "models": ["full", {"name": "chartist", "noise": true}], "estimators": "xmm"}"""));
        Assert.False(IsValid("""{"data": "a.csv", "models": [{"name": "full", "noise": 3}], "estimators": ["xmm"]}"""));
        Assert.False(IsValid("""{"data": "a.csv", "models": ["ful"], "estimators": ["xmm"]}"""));
    }
}
