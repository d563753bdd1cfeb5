using PuppeteerSharp;

namespace AstroBeats.Results.Tests;

/// <summary>Headless Chromium with no network, which notes every script error and every request that leaves the page.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IBrowser browser;

    public List<string> Problems { get; } = [];

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task<IPage> Open(string path)
    {
        browser ??= await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Tools.Require("chromium"),
                Timeout = 300_000,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. Environment.IsPrivilegedProcess ? new[] { "--no-sandbox" } : [],
                ],
                DefaultViewport = new ViewPortOptions { Width = 1300, Height = 900 },
            });
        Problems.Clear();
        IPage page = await browser.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = 300_000;
        string address = new Uri(path).AbsoluteUri;
        page.PageError += (_, error) => Problems.Add(error.Message);
        page.Console += (_, entry) => Problems.Add(entry.Message.Text);
        page.Request += (_, sent) =>
            Problems.AddRange(sent.Request.Url == address || sent.Request.Url.StartsWith("data:") ? [] : [sent.Request.Url]);
        await page.GoToAsync(address);
        return page;
    }

    /// <summary>Saves a picture of the page if ASTROBEATS_SCREENSHOTS names a folder.</summary>
    public static Task Keep(IPage page, string name) => Environment.GetEnvironmentVariable("ASTROBEATS_SCREENSHOTS") is { } folder
        ? page.ScreenshotAsync(Path.Combine(folder, $"{name}.png"))
        : Task.CompletedTask;

    public async Task DisposeAsync() => await (browser?.DisposeAsync() ?? default);
}
