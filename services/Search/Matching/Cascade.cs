using System.Runtime.InteropServices;
using Incipit.Search.Queries;

namespace Incipit.Search.Matching;

/// <summary>Runs a query through the index, the coarse warp and the note-by-note alignment.</summary>
internal static class Cascade
{
    /// <summary>Evidence that wrong tunes often reach. Further phrases of a long hum count only for what they have above it.</summary>
    private const float Chance = 15;
    private const float EqualEvidence = 1;

    public static List<Candidate> Run(Segment[] segments, HumQuery query, int most, int cores)
    {
        var phrases = Phrase.Of(query);
        var shortlists = Array.ConvertAll(phrases, phrase => new Shortlist(segments, phrase, phrases.Length, cores));
        var leaders = Shortlist.Leaders(shortlists, most);

        // An item's least error comes from its best phrase, so the others need more slack.
        var places = Array.ConvertAll(shortlists, shortlist => shortlist.PlacesOf(leaders, phrases.Length == 1 ? 1.25f : 1.7f));
        Array.ForEach(shortlists, shortlist => shortlist.Dispose());
        var ids = leaders.Keys.ToArray();
        var notes = segments.Sum(segment => (long)segment.LiveNotes);
        var found = new Candidate?[ids.Length];
        Cores.Each(cores, cores, share =>
        {
            var alignments = Array.ConvertAll(phrases, phrase => new Alignment(phrase));
            for (var i = share; i < ids.Length; i += cores)
            {
                var fits = new List<PhraseFit>();
                for (var phrase = 0; phrase < phrases.Length; phrase++)
                {
                    if (BestFit(segments, alignments[phrase], places[phrase].GetValueOrDefault(ids[i], [])) is { } fit)
                    {
                        fits.Add(fit);
                    }
                }

                found[i] = fits.Count > 0 ? Combine(ids[i], fits, leaders[ids[i]], notes) : null;
            }
        });

        return [.. found.OfType<Candidate>()];
    }

    /// <summary>Of places that fit equally well, as the verses of a song do, the earliest.</summary>
    private static PhraseFit? BestFit(Segment[] segments, Alignment alignment, List<Trial> places)
    {
        PhraseFit? best = null;
        foreach (var place in places)
        {
            var fit = alignment.Fit(segments[place.Placement.Segment], place.Placement, place.Error);
            if (fit is not null && (best is null || fit.Evidence > best.Evidence + (fit.Notes[0].OnsetSeconds < best.Notes[0].OnsetSeconds ? -EqualEvidence : EqualEvidence)))
            {
                best = fit;
            }
        }

        return best;
    }

    /// <summary>The passage is that of the best phrase, with the phrases around it for as long as they carry on from each other.</summary>
    private static Candidate Combine(string id, List<PhraseFit> fits, float coarseError, long notesSearched)
    {
        var best = fits.MaxBy(fit => fit.Evidence)!;
        var (first, last) = (fits.IndexOf(best), fits.IndexOf(best));
        while (first > 0 && fits[first - 1].LeadsInto(fits[first]))
        {
            first--;
        }

        while (last + 1 < fits.Count && fits[last].LeadsInto(fits[last + 1]))
        {
            last++;
        }

        var passage = new List<MatchedNote>();
        foreach (var fit in fits[first..(last + 1)])
        {
            passage.RemoveAll(note => note.OnsetSeconds >= fit.Notes[0].OnsetSeconds);
            passage.AddRange(fit.Notes);
        }

        // One singer errs alike throughout, so the other phrases are not independent evidence.
        var evidence = best.Evidence + fits.Where(fit => fit != best).Sum(fit => Math.Max(0, fit.Evidence - Chance)) / 2;
        return new Candidate(id, evidence, coarseError, notesSearched, MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(passage)).ToArray());
    }
}
