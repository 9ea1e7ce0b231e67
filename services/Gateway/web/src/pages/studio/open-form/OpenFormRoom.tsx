import { useState } from 'preact/hooks';
import { base64Of, describeWork, type HeardStatement, type Instrument, type Recipe } from '../../../api/studio';
import { useAction } from '../../../api/useAction';
import { useLoad, useSettled } from '../../../api/useLoad';
import { TextField } from '../../../components/Fields';
import { FileButton } from '../../../components/FileButton';
import { ItemPicker } from '../../../components/ItemPicker';
import { Failure } from '../../../components/Notice';
import { Outcome } from '../../../components/Outcome';
import { Panel } from '../../../components/Panel';
import { InstrumentChoice } from '../InstrumentControls';
import { Made } from '../Made';
import { NoteRoll } from '../NoteRoll';
import { LiveRoute, RouteList } from './LiveRoute';

export default function OpenFormRoom() {
  const [typed, setTyped] = useState({ work: '', route: 'A1 B1 A2' });
  const [instrument, setInstrument] = useState<Instrument>({ name: 'string' });
  const openForm = useSettled(typed);
  const checked = useLoad((signal) => describeWork({ openForm }, signal), [openForm]);

  return (
    <>
      <p class="muted">
        A work is strands of statements. The player chooses a strand each time, and must take its next statement. The
        studio hears which it is, and answers with grains of what was played.
      </p>
      <div class="fields">
        <TextField
          label="Route"
          example="any complete route"
          value={typed.route}
          onChange={(route) => setTyped({ ...typed, route })}
          wide
        />
        <InstrumentChoice instrument={instrument} onChange={setInstrument} />
      </div>
      <Outcome of={checked} waiting="Checking…">
        {({ notes, openForm: details }) => (
          <>
            <div class="actions" role="group" aria-label="Next statements">
              <span class="muted small">
                {details?.next.length ? 'The route is right. Next:' : 'The route is complete.'}
              </span>
              {details?.next.map((name) => (
                <button
                  key={name}
                  type="button"
                  class="button"
                  onClick={() => setTyped({ ...typed, route: `${openForm.route} ${name}` })}
                >
                  {name}
                </button>
              ))}
            </div>
            <NoteRoll notes={notes} label="The route’s notes" />
            <Made recipe={{ openForm, instrument }} />
          </>
        )}
      </Outcome>
      <Panel title="The work">
        <label class="field">
          Strands, statements and key pitches
          <textarea
            rows={16}
            spellcheck={false}
            value={typed.work || checked.value?.openForm?.work}
            onInput={(event) => setTyped({ ...typed, work: event.currentTarget.value })}
          />
        </label>
      </Panel>
      <Panel title="Play it live">
        <LiveRoute work={openForm.work} />
      </Panel>
      <Panel title="The route of a recording">
        <Recorded work={openForm.work} />
      </Panel>
    </>
  );
}

function Recorded({ work }: { work: string }) {
  const [source, setSource] = useState<Pick<Recipe, 'id' | 'file'>>();
  const reading = useAction();
  const recipe = { ...source, openForm: { work } };
  const heard = useLoad<HeardStatement[] | undefined>(
    async (signal) => source && (await describeWork(recipe, signal)).openForm?.route,
    [source, work],
  );
  return (
    <div class="stack">
      <ItemPicker label="A recording" kind="recording" chosen={source?.id} onPick={({ id }) => setSource({ id })} />
      <p>
        <FileButton
          label="Choose a file"
          dropLabel="Drop a performance"
          onFiles={([file]) => file && reading.run(async () => setSource({ file: await base64Of(file) }))}
        />
      </p>
      {reading.error && <Failure>{reading.error}</Failure>}
      <Outcome of={heard} waiting="Listening…">
        {(route) => (
          <>
            <RouteList route={route} none="No statement of this work was heard." />
            <Made recipe={recipe} formats={['wav']} />
          </>
        )}
      </Outcome>
    </div>
  );
}
