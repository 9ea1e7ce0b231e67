/** A large button that gives the time of each tap, by pointer or by key. */
export function TapPad({ onTap, children }: { onTap: (milliseconds: number) => void; children: string }) {
  function tapByKey(event: KeyboardEvent) {
    if (event.key === ' ' || event.key === 'Enter') {
      event.preventDefault();
      if (!event.repeat) {
        onTap(event.timeStamp);
      }
    }
  }

  return (
    <button
      type="button"
      class="tap-pad"
      onPointerDown={(event) => onTap(event.timeStamp)}
      onKeyDown={tapByKey}
      onKeyUp={(event) => event.preventDefault()}
      onClick={(event) => event.detail === 0 && onTap(event.timeStamp)}
    >
      {children}
    </button>
  );
}
