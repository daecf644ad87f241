using PuppeteerSharp;

namespace Ham.Tests;

/// <summary>The server's web page, as a visitor uses it.</summary>
internal sealed class EditorPage
{
    private EditorPage(IPage tab)
    {
        Tab = tab;
        tab.PageError += (_, error) => Errors.Add(error.Message);
        tab.Dialog += (_, asked) =>
        {
            Questions.Add(asked.Dialog.Message);
            _ = Agrees ? asked.Dialog.Accept() : asked.Dialog.Dismiss();
        };
    }

    public IPage Tab { get; }

    public List<string> Errors { get; } = [];

    public List<string> Questions { get; } = [];

    public bool Agrees { get; set; } = true;

    public static async Task<EditorPage> Open(IBrowser browser, Server server, string? token = null)
    {
        var page = new EditorPage(await browser.NewPageAsync());
        page.Tab.DefaultTimeout = 120_000;
        if (token is not null)
        {
            await page.Tab.AuthenticateAsync(new Credentials { Username = "anyone", Password = token });
        }

        await page.Tab.GoToAsync(server.Url);
        await page.Tab.WaitForSelectorAsync("#examples button");
        return page;
    }

    public static string Editor(string file) => $"textarea[data-file='{file}']";

    public async Task<T> Read<T>(string selector, string function) => await (await Tab.WaitForSelectorAsync(selector)).EvaluateFunctionAsync<T>(function);

    public Task<string> Text(string selector) => Read<string>(selector, "node => node.innerText");

    /// <summary>Waits until an element shows these words.</summary>
    public async Task Await(string selector, string words)
    {
        const string Shows = "(selector, words) => document.querySelector(selector)?.innerText.includes(words)";
        try
        {
            await Tab.WaitForFunctionAsync(Shows, new WaitForFunctionOptions { PollingInterval = 50 }, selector, words);
        }
        catch (WaitTaskTimeoutException)
        {
            Assert.Fail($"{selector} never showed '{words}'. The page shows:\n{await Text("#workspace")}");
        }
    }

    public Task<string> Content(string file) => Read<string>(Editor(file), "area => area.value");

    public async Task Click(string selector) => await (await Tab.WaitForSelectorAsync(selector)).ClickAsync();

    /// <summary>Returns once the page shows the file.</summary>
    public async Task Upload(string field, string path)
    {
        await (await Tab.QuerySelectorAsync($"input[name={field}]")).UploadFileAsync(path);
        var name = Path.GetFileName(path);
        await Tab.WaitForSelectorAsync(field == "data" ? $"[aria-label='Remove {name}']" : Editor(name));
    }

    /// <summary>Selects the first <paramref name="old"/> in a file, and types over it.</summary>
    public async Task Replace(string file, string old, string typed)
    {
        const string Select = "(area, old) => { const at = area.value.indexOf(old); area.focus(); area.setSelectionRange(at, at + old.length); }";
        await (await Tab.WaitForSelectorAsync(Editor(file))).EvaluateFunctionAsync(Select, old);
        await Tab.Keyboard.TypeAsync(typed);
    }
}
