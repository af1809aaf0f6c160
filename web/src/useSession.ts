import { useEffect, useMemo, useState } from "preact/hooks";
import { asRefusal, call, type Refusal } from "./backend";
import type { At, Proof } from "./protocol";
import { Tree } from "./tree";

export interface Session {
  proof: Proof;
  tree: Tree;
  at: At;
  /** The way to the node that was last chosen outright; the debugger walks along it. */
  trail: ReadonlySet<number>;
  select: (node: number | undefined) => void;
  /** Selects a node, and keeps the trail if the node lies on it. */
  walk: (node: number) => void;
  /** Shows the proof that `request` answers with. Resolves to the reason if it is refused. */
  change: (request: () => Promise<Proof>, keepsPlace?: boolean) => Promise<Refusal | null>;
}

/** A function's proof and the user's place in it. It is loaded again when the source is. */
export function useSession(name: string, generation: number) {
  const [proof, setProof] = useState<Proof | null>(null);
  const [error, setError] = useState<Refusal | null>(null);
  const [busy, setBusy] = useState(true);
  const [place, setPlace] = useState({ node: 0, trailEnd: 0 });
  const tree = useMemo(() => proof && new Tree(proof), [proof]);
  const trail = useMemo(() => new Set(tree?.pathTo(place.trailEnd)), [tree, place.trailEnd]);

  const change: Session["change"] = async (request, keepsPlace = false) => {
    setBusy(true);
    try {
      const next = await request();
      setProof(next);
      setError(null);
      setPlace((before) => {
        if (keepsPlace) return before;
        // Once the proof is closed, the user stays where they finished it.
        const node = next.current ?? (before.node < next.nodes.length ? before.node : 0);
        return { node, trailEnd: node };
      });
      return null;
    } catch (thrown) {
      return asRefusal(thrown);
    } finally {
      setBusy(false);
    }
  };
  useEffect(() => {
    change(() => call("proof", { proof: name })).then(setError);
  }, [name, generation]);

  const session: Session | null = proof &&
    tree && {
      proof,
      tree,
      trail,
      at: { proof: name, revision: proof.revision, node: place.node },
      select: (node) => node !== undefined && setPlace({ node, trailEnd: node }),
      walk: (node) => setPlace({ node, trailEnd: trail.has(node) ? place.trailEnd : node }),
      change,
    };
  return { session, busy, error, setError };
}
