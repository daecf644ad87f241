using PuppeteerSharp;

namespace Ham.Tests;

internal static class Browser
{
    /// <summary>Headless Chromium, kept off the network. The test is skipped without it.</summary>
    public static Task<IBrowser> Launch() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Files.Program("chromium", "chromium-browser", "google-chrome"),
        Timeout = 120_000,
        DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },

        // Chromium refuses to start its sandbox as root.
        Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
    });
}
