import { useState } from 'preact/hooks';
import type { Ratio } from '../../api/rhythm';
import { useLive } from '../../api/useLive';
import { LinePlot } from '../../components/LinePlot';
import { Failure } from '../../components/Notice';
import { TapPad } from '../../components/TapPad';

const mostShown = 48;

export default function TapsRoom() {
  const [ratios, setRatios] = useState<Ratio[]>([]);
  const live = useLive('FollowTaps', ({ ratio }: { ratio?: Ratio | null }) => {
    setRatios((before) => (ratio ? [...before, ratio].slice(-mostShown) : before));
  });
  const last = ratios.at(-1);
  const x = ratios.map((_, index) => index + 1);

  return (
    <>
      <p class="muted">Each interval is compared with the one before. No pulse or metre is assumed.</p>
      {live.error && <Failure onRetry={live.reconnect}>{live.error}</Failure>}
      <TapPad onTap={(milliseconds) => live.send({ seconds: milliseconds / 1000 })}>Tap a rhythm here</TapPad>
      <p class="notice" role="status">
        {last
          ? `Ratios: ${ratios
              .slice(-3)
              .map(({ ratio }) => ratio)
              .join(', ')}. Deviation ${last.deviation.toFixed(2)}.`
          : 'The first ratio comes with the third tap.'}
      </p>
      <LinePlot
        caption="Consonance (blue) and irregularity (red) of the last taps"
        range={[0, 1]}
        lines={[
          { x, y: ratios.map(({ consonance }) => consonance), colour: 'notes' },
          { x, y: ratios.map(({ irregularity }) => irregularity), colour: 'accent' },
        ]}
      />
    </>
  );
}
