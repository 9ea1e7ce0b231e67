import { useState } from 'preact/hooks';
import { explore, type Candidate, type Exploration, type Recipe } from '../../api/studio';
import { useAction } from '../../api/useAction';
import { useLoad } from '../../api/useLoad';
import { Canvas, type Surface } from '../../components/Canvas';
import { Choice, Switch } from '../../components/Fields';
import { Failure } from '../../components/Notice';
import { Outcome } from '../../components/Outcome';
import { address, navigate } from '../../router';
import { useStore } from '../../store';
import { AnimatedWork } from './CurvesRoom';
import { Made, Sound } from './Made';
import { NoteRoll } from './NoteRoll';

const starts = {
  '{"aperiodic":{}}': 'Aperiodic rhythms',
  '{"animation":{}}': 'Curves',
  '{"note":{"pitch":47}}': 'The piano',
  '{"note":{"pitch":53},"instrument":{"name":"clarinet"}}': 'The clarinet',
  '{"note":{"pitch":57},"instrument":{"name":"string"}}': 'The string',
  '{"openForm":{}}': 'Routes',
};

function parsed(text: string): Recipe {
  try {
    return JSON.parse(text) as Recipe;
  } catch {
    throw new Error('This link is damaged. Choose what to explore above.');
  }
}

/** The whole exploration is in the address, so a link shares it and the browser's Back steps back. */
export default function ExploreRoom() {
  const query = useStore(address).searchParams;
  const [text, steps] = [query.get('recipe') ?? '{"aperiodic":{}}', query.getAll('pick')];
  const [orderBy, page] = [query.get('order') ?? '', Number(query.get('page')) || 0];
  const found = useLoad(
    async (signal) =>
      explore({ recipe: parsed(text), steps: steps.map((step) => ({ keys: step.split(',') })), orderBy, page }, signal),
    [query.toString()],
  );
  const copying = useAction();

  function go(recipe: string, picks: string[], more: Record<string, string> = {}) {
    const pairs = [['recipe', recipe], ...picks.map((pick) => ['pick', pick]), ...Object.entries(more)];
    navigate(`/studio/explore?${new URLSearchParams(pairs).toString()}`);
  }

  return (
    <>
      <p class="muted">
        Pick your favourites, and get their recombinations. Each tool’s “Explore variations” leads here too.
      </p>
      <div class="fields">
        <Choice
          label="Explore"
          options={{ [text]: 'This recipe', ...starts }}
          value={text}
          onChange={(recipe) => go(recipe, [])}
        />
        <Choice
          label="In order of"
          options={{
            '': 'What varies most',
            ...Object.fromEntries(found.value?.parameters.map(({ name }) => [name, name]) ?? []),
          }}
          value={orderBy}
          onChange={(order) => go(text, steps, { order })}
        />
        <button
          type="button"
          class="button"
          onClick={() => go(text, steps, { order: orderBy, page: String(page + 1) })}
        >
          Show others
        </button>
        <button
          type="button"
          class="button"
          aria-disabled={steps.length === 0}
          onClick={() => steps.length > 0 && go(text, steps.slice(0, -1))}
        >
          Step back
        </button>
        <button
          type="button"
          class="button"
          onClick={() => copying.run(async () => navigator.clipboard.writeText(location.href))}
        >
          Copy the link
        </button>
      </div>
      {copying.error && <Failure>The browser would not copy it. The link is this page’s address.</Failure>}
      <Outcome of={found} waiting="Making candidates…">
        {(exploration) => (
          <Grid
            key={JSON.stringify(exploration.candidates.map(({ key }) => key)) + text}
            exploration={exploration}
            file={parsed(text).file}
            onPick={(keys) => go(text, [...steps, keys.join()])}
          />
        )}
      </Outcome>
    </>
  );
}

function Grid({
  exploration,
  file,
  onPick,
}: {
  exploration: Exploration;
  file?: string;
  onPick: (keys: string[]) => void;
}) {
  const { parameters, size, candidates } = exploration;
  const [picked, setPicked] = useState<Candidate[]>([]);
  const last = picked.at(-1)?.recipe;
  const isOfSound = new Set(candidates.map(({ notes }) => JSON.stringify(notes))).size === 1;

  return (
    <>
      <ul class="candidates-grid" aria-label="Candidates">
        {candidates.map((candidate) => (
          <li key={candidate.key} class="card">
            {isOfSound ? (
              <Canvas class="plot" label="Its spectrum" draw={(surface) => drawSpectrum(surface, candidate.spectrum)} />
            ) : (
              <NoteRoll notes={candidate.notes} label="Its notes" />
            )}
            <p class="muted small">
              {parameters.map(({ name }, i) => `${name} ${candidate.values[i] ?? ''}`).join(' · ')}
            </p>
            <div class="actions">
              <Switch
                label="Favourite"
                value={picked.includes(candidate)}
                onChange={(isPicked) =>
                  setPicked(isPicked ? [...picked, candidate] : picked.filter((other) => other !== candidate))
                }
              />
              <Sound recipe={{ ...candidate.recipe, file }} />
            </div>
          </li>
        ))}
      </ul>
      <div class="actions">
        <button
          type="button"
          class="button primary"
          aria-disabled={!last}
          onClick={() => last && onPick(picked.map(({ key }) => key))}
        >
          Recombine the favourites
        </button>
        <p class="muted small" role="status">
          {size === 1 ? 'One combination is' : `${size} combinations are`} left.
        </p>
      </div>
      {last && (
        <section class="card stack">
          <h2>Your last favourite</h2>
          {last.animation ? <AnimatedWork recipe={last} /> : <Made recipe={{ ...last, file }} />}
        </section>
      )}
    </>
  );
}

function drawSpectrum({ pen, width, height, colour }: Surface, decibels: number[]) {
  pen.fillStyle = colour('notes');
  decibels.forEach((level, band) =>
    pen.fillRect((band / decibels.length) * width, height, width / decibels.length - 1, -height * (1 + level / 80)),
  );
}
