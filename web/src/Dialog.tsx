import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  label: string;
  kind: string;
  /** The element that the dialog should stand beside without covering it. */
  anchor?: DOMRect;
  onClose: () => void;
  children: ComponentChildren;
}

const MARGIN = 8;

/** A modal dialog: the browser traps the focus, closes it on Escape and gives the focus back. */
export function Dialog({ label, kind, anchor, onClose, children }: Props) {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    if (!dialog) return;
    dialog.showModal();
    if (anchor) {
      const { offsetWidth: width, offsetHeight: height } = dialog;
      const below = anchor.bottom + MARGIN;
      const top = below + height < innerHeight ? below : anchor.top - MARGIN - height;
      const left = Math.min(anchor.left, innerWidth - width - MARGIN);
      dialog.style.margin = `${Math.max(MARGIN, top)}px 0 0 ${Math.max(MARGIN, left)}px`;
    }
    return () => dialog.close();
  }, [anchor]);
  return (
    <dialog
      ref={element}
      class={kind}
      aria-label={label}
      onCancel={onClose}
      onMouseDown={(event) => event.target === element.current && onClose()}
    >
      {children}
    </dialog>
  );
}
