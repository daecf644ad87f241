using Ham.Service;

namespace Ham.Tests;

public class StudyAdviceTests
{
    [Theory]
    [InlineData("Choose with --price, or 'price:' under data in a study.", "Choose with 'price:' under data in a study.")]
    [InlineData("name it with --series a=COL, or with 'series' under 'data' in a study", "name it with 'series' under 'data' in a study")]
    [InlineData("as with --where 'a b=1', or fit them with --group market.", "as with 'where: {a b: 1}' under data, or fit them with 'group: market'.")]
    [InlineData("Set --date-format to excel.", "Set 'date-format' under data to excel.")]
    [InlineData("end the sample with --to 2020-01.", "end the sample with 'to: 2020-01' under samples.")]
    [InlineData("  3 | r = a --price", "  3 | r = a --price")]
    [InlineData("the column 'a--price' and --other", "the column 'a--price' and --other")]
    public void Advice_names_keys_in_place_of_flags(string advice, string expected) => Assert.Equal(expected, StudyAdvice.Reword(advice));

    [Theory]
    [InlineData("title: x\ndata: p.csv\nmodels:\n\t- full\nestimators: ml\n", 4)]
    [InlineData("title: x\ndata:\n  file: p.csv\n\tprice: a\n", 4)]
    [InlineData("# c\ntitle: \"x\"\ndata: {file: p.csv}\nmodels: [full]\n\testimators: ml\n", 5)]
    [InlineData("models:\n  - source: |\n      a\n      \tb\n    name: m\nsamples:\n\t- name: s\n", 7)]
    public void A_tab_is_found_on_its_own_line(string study, int line) => Assert.Equal(
        $"s.yaml, line {line}: this is not valid YAML. Indent with spaces, not tabs.",
        Assert.Throws<HamException>(() => YamlNodes.Parse(study, "s.yaml")).Message);
}
