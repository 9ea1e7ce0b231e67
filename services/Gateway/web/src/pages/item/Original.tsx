import { itemPath, originalPath, withdrawItem, type Item } from '../../api/items';
import { getCopies } from '../../api/recordings';
import { useAction } from '../../api/useAction';
import { Failure } from '../../components/Notice';
import { fileSize } from '../../format';
import { wholeSource } from '../../playback/sources';
import { itemPage, navigate } from '../../router';
import { useIsArchivist } from '../../session';
import { useAnalysis } from './useAnalysis';

export function Original({ item }: { item: Item }) {
  const withdrawal = useAction();
  const isArchivist = useIsArchivist();
  const copies = useAnalysis(item, 'features', (signal) => getCopies(item.id, signal)).value ?? [];

  function withdraw() {
    if (confirm(`Withdraw “${item.title}” from lists and searches? You can restore it from the catalogue.`)) {
      withdrawal.run(() => withdrawItem(item.id).then(() => navigate('/items', { replace: true })));
    }
  }

  return (
    <section class="stack">
      <h2 class="eyebrow">The original</h2>
      <dl class="record small">
        <dt>File</dt>
        <dd>
          <a href={originalPath(item.id)} download={item.file}>
            {item.file}
          </a>
        </dd>
        <dt>Size</dt>
        <dd>{fileSize(Number(item.bytes))}</dd>
        {item.kind === 'recording' && <dt>Listening copies</dt>}
        {item.kind === 'recording' && (
          <dd class="button-row">
            {['Opus', 'AAC', 'MP3'].map((name) => (
              <a key={name} href={wholeSource(item, name.toLowerCase()).url} download>
                {name}
              </a>
            ))}
          </dd>
        )}
        {copies.length > 0 && <dt>Also held as</dt>}
        {copies.length > 0 && (
          <dd>
            {copies.map((copy) => (
              <p key={copy.id}>
                <a href={itemPage(copy.id)}>{copy.file}</a>
              </p>
            ))}
          </dd>
        )}
        {(item.kind === 'recording' || item.mediaType === 'audio/midi') && (
          <>
            <dt>Transcription</dt>
            <dd>
              <a href={`${itemPath(item.id)}/transcription`} download={`${item.title}.musicxml`}>
                As MusicXML
              </a>
            </dd>
          </>
        )}
        <dt>For other viewers</dt>
        <dd>
          <a href={`/iiif/items/${item.id}/manifest`}>IIIF manifest</a>
        </dd>
        <dt>SHA-256</dt>
        <dd>{item.sha256}</dd>
      </dl>
      {withdrawal.error && <Failure>{withdrawal.error}</Failure>}
      {isArchivist && (
        <p>
          <button type="button" class="button" onClick={withdraw}>
            Withdraw
          </button>
        </p>
      )}
    </section>
  );
}
