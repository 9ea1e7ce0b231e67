import type { Reading, ScoreContents } from '../../../api/scores';
import { Choice } from '../../../components/Fields';
import { percent } from '../../../format';

const voiceMethods = { '': 'As in the file', beam: 'Beam search', contig: 'Contig mapping' };

const spellingMethods = {
  '': 'As in the file',
  keys: 'By key and voice leading',
  ps13: 'ps13',
  'longuet-higgins': 'Longuet-Higgins',
  cambouropoulos: 'Cambouropoulos',
  temperley: 'Temperley',
};

interface Props {
  reading: Reading;
  score?: ScoreContents;
  onChange: (reading: Reading) => void;
}

/** Lets voices and spellings be found afresh, and says how far they agree with the file's. */
export function ReadingChoices({ reading, score, onChange }: Props) {
  const { voiceAgreement: voices, spellingAgreement: spelling } = score ?? {};
  return (
    <details class="reading">
      <summary>Voices and spelling</summary>
      <div class="fields">
        <Choice
          label="Voices"
          options={voiceMethods}
          value={reading.voices}
          onChange={(voices) => onChange({ ...reading, voices })}
        />
        <Choice
          label="Spelling"
          options={spellingMethods}
          value={reading.spelling}
          onChange={(spelling) => onChange({ ...reading, spelling })}
        />
        <Choice
          label="Staves"
          options={{ '': 'By instrument', open: 'One for each voice' }}
          value={reading.open ? 'open' : ''}
          onChange={(staves) => onChange({ ...reading, open: staves === 'open' })}
        />
      </div>
      <p class="muted small" aria-live="polite">
        {voices &&
          `Against the file’s voices: ${percent(voices.fragmentConsistency)} fragment consistency, ` +
            `${percent(voices.correctConnections)} correct connections, ${percent(voices.voiceConsistency)} voice consistency. `}
        {spelling !== undefined && `${(100 * spelling).toFixed(1)}% of the notes are spelled as in the file. `}
        What a file does not say, as MIDI says neither, is estimated.
      </p>
    </details>
  );
}
