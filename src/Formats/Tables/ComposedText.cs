using System.Text;

namespace AstroBeats.Formats;

/// <summary>Joins letters with the accents that follow them, as Unicode's form C does. macOS often stores them apart.</summary>
/// <remarks>
/// The executable runs without the ICU library, and there <see cref="string.Normalize()"/> does nothing. This covers the
/// letters of European languages, Vietnamese, Japanese and Korean.
/// </remarks>
internal static class ComposedText
{
    // Korean syllables are numbered by their first consonant, their vowel and their last consonant, if they have one.
    private const char FirstSyllable = '\uac00';
    private const char FirstConsonant = '\u1100';
    private const char FirstVowel = '\u1161';
    private const char NoEnding = '\u11a7';
    private const int Consonants = 19;
    private const int Vowels = 21;
    private const int Endings = 28;

    // For each accent, pairs of a letter without it and with it.
    private static readonly Dictionary<char, string> Pairs = new()
    {
        ['\u0300'] = "AÀEÈIÌOÒUÙaàeèiìoòuùЕЀИЍеѐиѝÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ",
        ['\u0301'] = "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέηήιίϋΰοόυύωώГЃКЌгѓкќÂẤâấĂẮăắ"
            + "ÊẾêếÔỐôốƠỚơớƯỨưứ",
        ['\u0302'] = "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷẠẬạậẸỆẹệỌỘọộ",
        ['\u0303'] = "AÃNÑOÕaãnñoõIĨiĩUŨuũÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ",
        ['\u0304'] = "AĀaāEĒeēIĪiīOŌoōUŪuū",
        ['\u0306'] = "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўẠẶạặ",
        ['\u0307'] = "CĊcċEĖeėGĠgġIİZŻzż",
        ['\u0308'] = "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёії",
        ['\u0309'] = "AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ",
        ['\u030a'] = "AÅaåUŮuů",
        ['\u030b'] = "OŐoőUŰuű",
        ['\u030c'] = "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
        ['\u031b'] = "OƠoơUƯuư",
        ['\u0323'] = "AẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưựYỴyỵ",
        ['\u0326'] = "SȘsșTȚtț",
        ['\u0327'] = "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
        ['\u0328'] = "AĄaąEĘeęIĮiįUŲuų",
        ['\u3099'] = "かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべほぼ"
            + "うゔゝゞカガキギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビフブ"
            + "ヘベホボウヴワヷヰヸヱヹヲヺヽヾ",
        ['\u309a'] = "はぱひぴふぷへぺほぽハパヒピフプヘペホポ",
    };

    public static string Of(string text)
    {
        var composed = new StringBuilder(text.Length);
        foreach (char next in text)
        {
            if (composed.Length > 0 && (WithAccent(composed[^1], next) ?? AsSyllable(composed[^1], next)) is { } joined)
            {
                composed[^1] = joined;
            }
            else
            {
                composed.Append(next);
            }
        }

        return composed.ToString();
    }

    private static char? WithAccent(char letter, char accent) =>
        Pairs.GetValueOrDefault(accent)?.Chunk(2).FirstOrDefault(pair => pair[0] == letter)?[1];

    private static char? AsSyllable(char start, char next)
    {
        if (start - FirstConsonant is >= 0 and < Consonants && next - FirstVowel is >= 0 and < Vowels)
        {
            return (char)(FirstSyllable + ((((start - FirstConsonant) * Vowels) + next - FirstVowel) * Endings));
        }

        bool isOpen = start - FirstSyllable is >= 0 and < Consonants * Vowels * Endings && (start - FirstSyllable) % Endings == 0;
        return isOpen && next - NoEnding is > 0 and < Endings ? (char)(start + next - NoEnding) : null;
    }
}
