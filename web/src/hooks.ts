import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { asRefusal, call, type Refusal, readOnly } from "./backend";
import type { Calls, Overview } from "./protocol";

export interface Answer<T> {
  value?: T;
  error?: Refusal;
  /** Whether this answers an earlier request; it stays on show so that nothing flickers. */
  stale?: boolean;
}

/** Asks the server again whenever the request or `version` changes. */
export function useCall<Name extends keyof Calls>(
  name: Name,
  request: Calls[Name][0] | null,
  { version = 0, delay = 0 } = {},
): Answer<Calls[Name][1]> {
  const [answer, setAnswer] = useState<Answer<Calls[Name][1]> & { key?: string }>({});
  const key = JSON.stringify([request, version]);
  useEffect(() => {
    const [wanted] = JSON.parse(key);
    if (wanted === null) return;
    let current = true;
    const timer = setTimeout(() => {
      call(name, wanted).then(
        (value) => current && setAnswer({ key, value }),
        (error) => current && setAnswer({ key, error: asRefusal(error) }),
      );
    }, delay);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [name, key, delay]);
  return request === null ? {} : { ...answer, stale: answer.key !== key };
}

const RETRY_MILLIS = 2000;

/** Follows the overview: the server holds each request until something has changed. */
export function useOverview(): Answer<Overview> {
  const [answer, setAnswer] = useState<Answer<Overview>>({});
  useEffect(() => {
    const follow = (after: number | null) =>
      call("overview", { after }).then(
        (value) => {
          setAnswer({ value });
          if (!readOnly) follow(value.revision);
        },
        (error) => {
          setAnswer(({ value }) => ({ value, error: asRefusal(error) }));
          setTimeout(() => follow(null), RETRY_MILLIS);
        },
      );
    follow(null);
  }, []);
  return answer;
}

/** Binds keys for the whole page. Plain keys do nothing while the user types or a dialog is up. */
export function useKeys(bindings: Record<string, (() => void) | undefined>) {
  const latest = useRef(bindings);
  latest.current = bindings;
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent) => {
      const control = event.ctrlKey || event.metaKey;
      const typing = event.target instanceof HTMLInputElement;
      if (document.querySelector("dialog[open]") || event.altKey || (typing && !control)) return;
      const action = latest.current[control ? `Ctrl+${event.key}` : event.key];
      if (!action) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}

/** Makes a `keydown` handler from a table of keys. */
export function onKeys(bindings: Record<string, () => void>) {
  return (event: KeyboardEvent) => {
    const action = bindings[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
}
