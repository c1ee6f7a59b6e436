// How a value gets through a call: into the parameters of the file's own functions, and out of code that is out of sight.
import type ts from "typescript";
import { memo } from "../../util/memo.js";
import type { Scopes } from "../sites/scopes.js";
import type { Syntax } from "../sites/syntax.js";
import { type Callees, functionsCalledBy } from "./functions.js";
import {
  after,
  asElement,
  atMost,
  DERIVED,
  ELEMENT,
  type Holding,
  holdsItself,
  isElementStep,
  POSSIBLE,
  RESULT,
  SOMEWHERE,
  within,
} from "./holding.js";

/** The methods of the standard collections that put an argument into their receiver. */
export const STORES: ReadonlySet<string | undefined> = new Set(
  "push unshift splice fill add set".split(" "),
);

/** Where the values go that come out of a call. */
interface Flow {
  add(node: ts.Node, holding: Holding | undefined): void;
  store(target: ts.Node, holding: Holding): void;
}

export class CallFlow {
  private readonly syntax: Syntax;
  private readonly positions = new Map<ts.Node, Map<ts.Node, number>>();
  private readonly callees = new Map<ts.Node, Callees>();

  constructor(
    private readonly scopes: Scopes,
    private readonly flow: Flow,
  ) {
    this.syntax = scopes.syntax;
  }

  /** The place of an element or an argument in its list, which a spread before it makes unknown. */
  positionOf(node: ts.Node): string {
    const { elements, arguments: list = elements } = node.parent as ts.ArrayLiteralExpression &
      Partial<Pick<ts.CallExpression, "arguments">>;
    const positions = memo(this.positions, node.parent, () => {
      const nodes: ts.Node[] = [...list];
      const spread = nodes.findIndex(({ kind }) => kind === this.syntax.kinds.SpreadElement);
      return new Map(nodes.slice(0, spread < 0 ? undefined : spread).map((each, at) => [each, at]));
    });
    return `${positions.get(node) ?? ELEMENT}`;
  }

  /** A method that is not itself the holder may hand out what its receiver holds: to callbacks, and as its result. */
  toMethodCall(callee: ts.Node, holding: Holding): void {
    const call = callee.parent;
    if (!this.syntax.isCall(call) || call.expression !== callee) return;
    const isCollection = isElementStep(holding.path[0]);
    const element = after(ELEMENT, holding);
    if (element) this.toCallbacks(call, atMost(element, DERIVED));
    if (!isCollection) {
      const isOwnMethod =
        holding.path[0] === this.syntax.propertyNameOf(this.syntax.unwrap(callee));
      return holdsItself(holding) || isOwnMethod ? undefined : this.flow.add(call, SOMEWHERE);
    }
    this.flow.add(call, element && atMost(element, DERIVED));
    this.flow.add(call, atMost(asElement(holding) as Holding, DERIVED));
  }

  private calleesOf(expression: ts.Node): Callees {
    return memo(this.callees, expression, () => functionsCalledBy(this.scopes, expression));
  }

  private toCallbacks(call: ts.CallExpression, holding: Holding): void {
    for (const argument of call.arguments ?? [])
      for (const { parameters } of this.calleesOf(argument).certain)
        [...parameters].forEach((parameter, index) => {
          // In `map`, `sort` and `reduce` alike, the first parameter is an element. The second may be an index.
          this.flow.add(parameter, index === 0 ? holding : atMost(holding, POSSIBLE));
        });
  }

  toCallee(argument: ts.Node, call: ts.CallExpression, holding: Holding): void {
    const { syntax } = this;
    const position = this.positionOf(argument);
    const pass = (callees: readonly ts.FunctionLikeDeclaration[], held: Holding): void => {
      for (const callee of callees)
        [...callee.parameters]
          .filter(({ name }) => syntax.keyOf(name) !== "this")
          .forEach((parameter, index) => {
            if (parameter.dotDotDotToken && !(Number(position) < index))
              this.flow.add(parameter, within(ELEMENT, held));
            else if (position === ELEMENT || position === `${index}`)
              this.flow.add(parameter, held);
          });
    };
    // A function has other callers, whose values mingle with this one.
    const { certain, possible } = this.calleesOf(call.expression);
    pass(certain, atMost(holding, DERIVED));
    pass(possible, atMost(holding, POSSIBLE));
    if (certain.length > 0) return;
    const callee = syntax.unwrap(call.expression);
    if (syntax.isAccess(callee) && STORES.has(syntax.propertyNameOf(callee)))
      this.flow.store(callee.expression, within(ELEMENT, atMost(holding, DERIVED)));
    this.flow.add(call, SOMEWHERE);
    if (holding.path[0] !== RESULT) this.toCallbacks(call, SOMEWHERE);
  }
}
