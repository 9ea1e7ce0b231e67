import './fields.css';

interface Field<T> {
  label: string;
  value: T;
  onChange: (value: T) => void;
}

/** `options` gives the words for each value. */
export function Choice({ label, options, value, onChange }: Field<string> & { options: Record<string, string> }) {
  return (
    <label class="field">
      {label}
      <select value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {Object.entries(options).map(([name, words]) => (
          <option key={name} value={name}>
            {words}
          </option>
        ))}
      </select>
    </label>
  );
}

export function TextField({
  label,
  value,
  onChange,
  example,
  wide,
}: Field<string> & { example?: string; wide?: true }) {
  return (
    <label class={wide ? 'field grow' : 'field brief'}>
      {label}
      <input
        value={value}
        placeholder={example}
        spellcheck={false}
        autocapitalize="off"
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </label>
  );
}

export function Slider({
  label,
  value,
  onChange,
  range,
}: Field<number> & { range: [least: number, most: number, step: number] }) {
  const [min, max, step] = range;
  return (
    <label class="field slider">
      <span>
        {label} <b aria-hidden="true">{Number(value.toPrecision(3))}</b>
      </span>
      <input
        type="range"
        {...{ min, max, step, value }}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
    </label>
  );
}

export function Switch({ label, value, onChange }: Field<boolean>) {
  return (
    <label class="switch small">
      <input type="checkbox" checked={value} onChange={() => onChange(!value)} />
      {label}
    </label>
  );
}
