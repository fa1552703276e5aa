/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** The state of a view set's latest build. */
export type ViewSetStatus =
  /** It is queued or running. The version before, if any, stays in service. */
  | 'BUILDING'
  /** The view set has been deleted, with its versions. Only the last event of `viewSetChanged` has this status. */
  | 'DELETED'
  /** It failed, and `error` says why. The version before, if any, stays in service. */
  | 'FAILED'
  /** It succeeded. Its version, or a later one made by changes, is in service. */
  | 'READY';

export type FollowViewSetSubscriptionVariables = Exact<{
  name: string;
}>;


export type FollowViewSetSubscription = { nonce: { status: ViewSetStatus, error: string | null, stamp: string | null, snapshotUrl: string | null, changesUrl: string | null } };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}

export const FollowViewSetDocument = new TypedDocumentString(`
    subscription FollowViewSet($name: String!) {
  nonce: viewSetChanged(name: $name) {
    status
    error
    stamp
    snapshotUrl
    changesUrl
  }
}
    `) as unknown as TypedDocumentString<FollowViewSetSubscription, FollowViewSetSubscriptionVariables>;